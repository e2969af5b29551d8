"""A list with a chosen row, and a page that scrolls. Only the visible rows are ever drawn."""

from collections.abc import Callable, Sequence

from rich.text import Text

from hobbit_tui.ui.lines import fit, line, link


class Cursor:
    def __init__(self, index: int = 0) -> None:
        self.index = index
        self._top = 0

    def draw(self, count: int, width: int, height: int, row: Callable[[int, int], Text]) -> list[Text]:
        """The rows round the chosen one. `row` gets an index and a width; a click calls the action `pick`."""
        height, margin = max(height, 1), int(height > 4)
        self._top = max(0, min(self._top, self.index - margin), self.index + 1 + margin - height)
        self._top = max(0, min(self._top, count - height))
        lines = []
        for index in range(self._top, min(count, self._top + height)):
            chosen = index == self.index
            text = line(("▸ " if chosen else "  ", "title"), fit(row(index, width - 4), width - 3))
            if chosen:
                text.stylize("chosen")
            lines.append(link(text, f"pick({index})"))
        return _with_arrows(lines, width, self._top > 0, self._top + height < count, "move")


class Page:
    def __init__(self) -> None:
        self.top = 0

    def draw(self, lines: Sequence[Text], width: int, height: int) -> list[Text]:
        """What fits of the lines, which should be two cells narrower. The arrows call the action `turn`."""
        self.top = max(0, min(self.top, len(lines) - height))
        return _with_arrows(
            lines[self.top : self.top + height], width, self.top > 0, self.top + height < len(lines), "turn"
        )


def _with_arrows(lines: Sequence[Text], width: int, above: bool, below: bool, action: str) -> list[Text]:
    marked = list(lines)
    for index, more, arrow, step in ((0, above, "▲", -1), (-1, below, "▼", 1)):
        if more and marked:
            marked[index] = line(fit(marked[index], width - 1), link((arrow, "title"), f"{action}({step})"))
    return marked
