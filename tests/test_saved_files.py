"""Files that a release has written must open in every later one.

Add to `saved/`; change nothing.
"""

import json
from pathlib import Path

import pytest

import linewright

RESULTS = sorted(Path(__file__).with_name("saved").glob("*.result.json"))


@pytest.mark.parametrize("path", RESULTS, ids=lambda path: path.name)
def test_a_saved_instance_and_its_result_still_agree(path):
    result = json.loads(path.read_text())
    verdict = linewright.check(path.with_name(path.name.replace(".result", "")), path)
    assert verdict.valid
    assert {name: verdict.metrics[name] for name in result["metrics"]} == pytest.approx(
        result["metrics"]
    )
    assert result.keys() <= linewright.Result.model_validate(result).to_dict().keys()
