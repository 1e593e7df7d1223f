"""How a problem describes its tables."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from linewright.formats.document import Document
from linewright.formats.grid import Grid
from linewright.formats.sheet import Sheet
from linewright.tables.columns import Column
from linewright.tables.table import Table

Data = dict[str, Any]


@dataclass
class Draft(Document):
    """An instance being read, sheet by sheet."""

    overrides: Data = field(default_factory=dict)

    def given(self, name: str) -> list[Any]:
        """A list, from the command line if it is there, else from the sheets read so far."""
        value = (self.data | self.overrides).get(name)
        return value if isinstance(value, list) else []

    def ids(self, name: str | None) -> set[str]:
        return {str(each.get("id")) for each in self.given(name or "") if isinstance(each, dict)}


class Listing(ABC):
    """A sheet that holds one list of an instance."""

    field: str
    titles: Collection[str] = ()
    """Other names that its sheet may have."""

    @abstractmethod
    def read(self, grid: Grid, draft: Draft) -> None: ...

    @abstractmethod
    def write(self, data: Data) -> Sheet: ...

    def recognises(self, grid: Grid) -> bool:
        """Whether a table that does not say what it is can only be this."""
        return False


@dataclass(frozen=True)
class PlanTable:
    columns: Sequence[Column]
    """Those that are read back."""
    write: Callable[[Any, Any, Mapping[str, Any]], list[Data]]
    """The rows, from the instance, the plan and the checker's details."""
    read: Callable[[Any, Table], Data]


@dataclass(frozen=True)
class Tables:
    main: Listing
    """What a file with a single table holds."""
    listings: Sequence[Listing]
    """All of them, in the order in which they are read."""
    plan: PlanTable
    prepare: Callable[[Any], Data] = lambda instance: instance.to_dict()
