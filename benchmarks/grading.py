"""Time `qlib grade` beside `nbgrader autograde` on one class, then on one ten times as big.

python benchmarks/grading.py [SHEET]

It takes several minutes, and needs nbgrader in .venv/nbgrader, where .ci/run puts it.
"""

import contextlib
import csv
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import psutil

ROOT = Path(__file__).resolve().parents[1]
NBGRADER = ROOT / ".venv/nbgrader/bin/nbgrader"
SMALL, LARGE = 30, 300


class Cost(NamedTuple):
    seconds: float
    own_mb: float
    """The peak memory of the grader's own process."""
    all_mb: float
    """The same with the submissions that it is running."""


def measure(folder: Path, *command: str | Path) -> Cost:
    environment = {
        "PATH": f"{NBGRADER.parent}{os.pathsep}{os.environ['PATH']}",
        "HOME": str(folder),
    }
    start, own, everything = time.perf_counter(), 0, 0
    with (folder / "log").open("w") as log:
        process = psutil.Popen(command, cwd=folder, env=environment, stdout=log, stderr=log)
        while process.poll() is None:
            with contextlib.suppress(psutil.Error):
                sizes = [p.memory_info().rss for p in (process, *process.children(recursive=True))]
                own, everything = max(own, sizes[0]), max(everything, sum(sizes))
            with contextlib.suppress(subprocess.TimeoutExpired, psutil.TimeoutExpired):
                process.wait(0.2)
    assert process.returncode == 0, (folder / "log").read_text()[-2000:]
    return Cost(time.perf_counter() - start, own / 2**20, everything / 2**20)


def hand_in(course: Path, sheet: str, students: int) -> None:
    """Each has numbers of their own, and one in ten hands the sheet in blank."""
    for n in range(students):
        original = course / ("source" if n % 10 else "release") / "hw" / f"{sheet}.ipynb"
        (folder := course / "submitted" / f"s{n:03}" / "hw").mkdir(parents=True, exist_ok=True)
        seeded = original.read_bytes().replace(b"SEED = None", b"SEED = %d" % n)
        (folder / original.name).write_bytes(seeded)


def qlib_grade(course: Path, sheet: str, out: str) -> Cost:
    words = ("grade", "submitted", "--sheet", sheet, "--out", out, "--jobs", "2")
    return measure(course, sys.executable, "-m", "qlib", *words)


def totals(path: Path, student: str, total: str) -> dict[str, float]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return {row[student]: float(row[total]) for row in csv.DictReader(file)}


def main(course: Path, sheet: str) -> None:
    (course / "source/hw").mkdir(parents=True)
    shutil.copy(ROOT / "solutions" / f"{sheet}.ipynb", course / "source/hw")
    measure(course, NBGRADER, "generate_assignment", "hw")
    hand_in(course, sheet, SMALL)
    theirs, small = measure(course, NBGRADER, "autograde", "hw"), qlib_grade(course, sheet, "small")
    measure(course, NBGRADER, "export")
    marks = totals(course / "small/grades.csv", "student", "total")
    assert marks == totals(course / "grades.csv", "student_id", "score")
    print(
        f"{sheet}, {SMALL} submissions: qlib {small.seconds:.1f} s, "
        f"nbgrader {theirs.seconds:.1f} s: {theirs.seconds / small.seconds:.1f}× nbgrader",
        flush=True,
    )
    hand_in(course, sheet, LARGE)
    large = qlib_grade(course, sheet, "large")
    found = list(totals(course / "large/grades.csv", "student", "total").values())
    assert found == [marks["s001"] if n % 10 else 0 for n in range(LARGE)]
    print(
        f"{LARGE} of them: {large.seconds:.0f} s, {large.seconds / small.seconds:.1f}× as long. "
        f"Peak memory: the grader {small.own_mb:.0f} → {large.own_mb:.0f} MB, "
        f"with its submissions {small.all_mb:.0f} → {large.all_mb:.0f} MB"
    )


if __name__ == "__main__":
    if not NBGRADER.exists():
        sys.exit(f"There is no {NBGRADER}. Install it as .ci/run does.")
    if hasattr(os, "sched_setaffinity"):  # both graders get the same two cores
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), sys.argv[1] if sys.argv[1:] else "02_little")
