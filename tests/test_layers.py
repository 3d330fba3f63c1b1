"""A part of qlib imports only the parts before it."""

import ast

import pytest
from course_files import ROOT

LAYERS = [
    *("errors", "_checks", "_table", "_extras", "_encoding", "_rows", "distributions"),
    *("theory", "traces", "simulation", "display", "analysis", "practice", "teaching", "cli"),
]
PARTS = sorted(p for p in (ROOT / "qlib").iterdir() if not p.name.startswith(("__", "py.")))


def imported(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("part", PARTS, ids=lambda part: part.stem)
def test_no_import_runs_the_wrong_way(part):
    allowed = LAYERS[: LAYERS.index(part.stem) + 1]
    for path in part.rglob("*.py") if part.is_dir() else [part]:
        ours = [name for name in imported(path) if name.split(".")[0] == "qlib"]
        if "practice" in allowed:  # from here on, all that the package exports is fair game
            ours = [name for name in ours if name != "qlib"]
        assert [name for name in ours if f"{name}.".split(".")[1] not in allowed] == [], path
