"""A problem: its numbers, the parts to answer, and its hints."""

from __future__ import annotations

import copy
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from qlib._table import ShownAsTable, Table
from qlib.practice._dice import Dice

if TYPE_CHECKING:
    from qlib.practice._parts import Part


class Given(ShownAsTable):
    """The numbers of one problem, as read-only attributes."""

    def __init__(self, values: Mapping[str, Any], meanings: Mapping[str, str]) -> None:
        vars(self).update(_values=dict(values), _meanings=meanings)

    def __getattr__(self, name: str) -> Any:
        values = vars(self).get("_values", {})
        if name not in values:
            raise AttributeError(
                f"There is no {name} here. This problem gives {', '.join(values)}."
            )
        return copy.deepcopy(values[name])  # sorting a list in place must not change the problem

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError("The given numbers are fixed. Copy one to a variable to change it.")

    def __dir__(self) -> list[str]:
        return list(self._values)

    def __repr__(self) -> str:
        return f"Given({', '.join(f'{name}={value}' for name, value in self._values.items())})"

    def _table(self) -> Table:
        rows = [(name, str(self._values[name]), text) for name, text in self._meanings.items()]
        return Table("", ("given", "value", "meaning"), rows)


@dataclass(frozen=True, kw_only=True)
class Problem:
    id: str
    title: str
    reread: str = ""
    """The heading of the lecture's section that teaches it."""
    hints: Sequence[str] = ()
    numbers: Mapping[str, tuple[Any, str]] = field(default_factory=dict)
    """For each name, the chapter's own value and what it means, with its unit."""
    fresh: Callable[[Dice], Mapping[str, Any]] | None = None
    """Draws other values for some of the names."""
    parts: Sequence[Part] = ()
    """Empty for a written explanation, which a person marks."""
    statement: str = ""
    """Markdown, for a teacher's own problem. The course's statements are in its sheets."""
    solution: str = ""
    """Markdown, for a teacher's own problem: the reasoning, which only the key shows."""

    @property
    def points(self) -> int:
        return sum(part.points for part in self.parts)

    def given(self, seed: str | None) -> Given:
        values = {name: value for name, (value, _) in self.numbers.items()}
        if seed is not None and self.fresh:
            values.update(self.fresh(Dice(seed, self.id)))
        return Given(values, {name: meaning for name, (_, meaning) in self.numbers.items()})
