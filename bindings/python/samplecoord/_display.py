"""How a plan and a register print, in a terminal and in a notebook."""

import html
import math
from collections.abc import Mapping

from ._columns import Cells

MOST_ROWS = 20


def shown(cell: str | float) -> str:
    if isinstance(cell, str):
        return cell
    return "" if math.isnan(cell) else f"{cell:,.2f}".rstrip("0").rstrip(".")


class Summarised:
    """Prints some lines, and the last rows of a table."""

    def _summary(self) -> tuple[list[str], Mapping[str, Cells]]:
        raise NotImplementedError

    def _layout(self) -> tuple[list[str], list[list[str]]]:
        lines, table = self._summary()
        count = max(map(len, table.values()), default=0)
        if count > MOST_ROWS:
            lines = [*lines, f"The last {MOST_ROWS} of {count:,}:"]
        columns = [[name, *map(shown, cells[-MOST_ROWS:])] for name, cells in table.items()]
        # A column of blanks and zeros is about something that these surveys lack.
        return lines, [own for own in columns if set(own[1:]) - {"", "0"}]

    def __repr__(self) -> str:
        lines, columns = self._layout()
        padded = [[cell.rjust(max(map(len, column))) for cell in column] for column in columns]
        return "\n".join([*lines, *("  ".join(row).rstrip() for row in zip(*padded, strict=True))])

    def _repr_html_(self) -> str:
        lines, columns = self._layout()
        rows = "".join(
            "<tr>" + "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in row) + "</tr>"
            for place, row in enumerate(zip(*columns, strict=True))
            for tag in ["td" if place else "th"]
        )
        return f"<p>{'<br>'.join(map(html.escape, lines))}</p><table>{rows}</table>"
