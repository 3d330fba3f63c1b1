"""Small tables that show as HTML in Jupyter and as text everywhere else."""

import html
import re
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any


def escape(text: str) -> str:
    """Text as HTML, with `backticks` set as code and nothing else interpreted."""
    return re.sub(r"`([^`]+)`", r"<code>\1</code>", html.escape(text, quote=False))


def block(inner: str) -> str:
    """Wrap HTML so that Jupyter does not read dollar signs in it as mathematics."""
    return f'<div class="tex2jax_ignore mathjax_ignore">{inner}</div>'


@dataclass(frozen=True)
class Table:
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    note: str = ""

    def text(self) -> str:
        rows = [self.header, *self.rows] if self.header else self.rows
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
        return "\n".join(filter(None, [self.title, *lines, self.note]))

    def html(self) -> str:
        def row(tag: str, cells: Sequence[str]) -> str:
            inner = (f'<{tag} style="text-align:left">{escape(cell)}</{tag}>' for cell in cells)
            return f"<tr>{''.join(inner)}</tr>"

        title = f"<b>{escape(self.title)}</b>" if self.title else ""
        head = f"<thead>{row('th', self.header)}</thead>" if self.header else ""
        body = "".join(row("td", cells) for cells in self.rows)
        table = (
            f'<table style="margin-left:0;font-size:inherit">{head}<tbody>{body}</tbody></table>'
        )
        return block(title + table + (f"<p>{escape(self.note)}</p>" if self.note else ""))


class ShownAsTable(ABC):
    @abstractmethod
    def _table(self) -> Table: ...

    def __str__(self) -> str:
        return self._table().text()

    def _repr_mimebundle_(self, **kwargs: Any) -> dict[str, str]:
        table = self._table()
        return {"text/plain": table.text(), "text/html": table.html()}
