"""The kernel for simple lines, and the part of a search's arrays that it takes."""

from linewright.engines.kernels import Kernel
from linewright.problems.lines.one_sided.search.kernel.arrays import (
    ProblemData,
    SimpleData,
    SimpleWorkspace,
    Workspace,
)
from linewright.problems.lines.one_sided.search.kernel.simple import advance

KERNEL = Kernel(advance, compiles_quickly=True)


def narrowed(data: ProblemData, workspace: Workspace) -> tuple[SimpleData, SimpleWorkspace]:
    return (
        SimpleData._make(getattr(data, name) for name in SimpleData._fields),
        SimpleWorkspace._make(getattr(workspace, name) for name in SimpleWorkspace._fields),
    )
