"""A sentence that takes a solve to work out."""

from collections.abc import Callable

from rich.text import Text

from hobbit_tui.ui.widgets.jobs import Jobs
from hobbit_tui.ui.widgets.lines import fit
from hobbit_tui.ui.widgets.panel import Panel


class SlowLine(Panel):
    """Its row is blank until the sentence is ready, so that the screen opens at once and holds still."""

    def __init__(self, jobs: Jobs) -> None:
        super().__init__(self._draw_line, "caption")
        self._jobs, self._said = jobs, ""

    def work_out(self, sentence: Callable[[], str]) -> None:
        """In place of any that is still to come. That cancels all the jobs."""
        self._jobs.cancel()
        self._show("")
        self._jobs.submit(sentence, self._show)

    def _show(self, said: str) -> None:
        self._said = said
        self.redraw()

    def _draw_line(self, width: int, _: int) -> list[Text]:
        return [fit((self._said, "strong"), width)]
