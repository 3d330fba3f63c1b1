import subprocess
import sys
import tomllib

import pytest
import yaml
from course_files import ROOT
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import qlib
from qlib._table import Table

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def test_importing_qlib_loads_nothing_heavy():
    heavy = ("matplotlib", "ipywidgets", "scipy", "nbformat", "dpkt", "pooch", "python_calamine")
    code = f"import sys, qlib; print([name for name in {heavy} if name in sys.modules])"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


@pytest.mark.parametrize("module", [qlib, qlib.display])
def test_every_public_name_exists(module):
    assert [name for name in module.__all__ if not hasattr(module, name)] == []


def test_environment_yml_is_in_step():
    listed = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    extras = PROJECT["optional-dependencies"]
    wanted = PROJECT["dependencies"] + extras["test"] + extras["traces"]
    assert sorted(listed[:-2] + listed[-1]["pip"][:-1]) == sorted(
        [f"python{PROJECT['requires-python']}", *wanted]
    )


def test_constraints_pin_every_dependency():
    lines = (ROOT / "constraints.txt").read_text().splitlines()
    pins = [Requirement(line) for line in lines if not line.startswith("#")]
    assert all(pin.url is None and str(pin.specifier).startswith("==") for pin in pins)
    for group in [PROJECT["dependencies"], *PROJECT["optional-dependencies"].values()]:
        for wanted in map(Requirement, group):
            found = [pin for pin in pins if pin.name == canonicalize_name(wanted.name)]
            assert found, f"{wanted.name} is not pinned"
            assert all(str(pin.specifier)[2:] in wanted.specifier for pin in found)


def test_text_in_a_table_stays_text():
    page = Table("<b>", ["<i>"], [["<script>x</script>"]], "a & b").html()
    assert "<script>" not in page and "<i>" not in page
    assert "&lt;script&gt;" in page and "a &amp; b" in page
