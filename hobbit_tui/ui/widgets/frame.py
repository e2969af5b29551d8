"""What stands on every screen and dialog: the bar of keys, and the request for a larger terminal."""

from rich.text import Text

from hobbit_tui.ui.widgets.keys import active_keys, key_bar
from hobbit_tui.ui.widgets.lines import centred, wrap
from hobbit_tui.ui.widgets.panel import Panel


class KeyBar(Panel):
    def __init__(self) -> None:
        super().__init__(lambda width, _: key_bar(active_keys(self.screen), width), "keys")


class TooSmall(Panel):
    """The style sheet shows it, over everything, only when the terminal is too small."""

    def __init__(self) -> None:
        super().__init__(self._draw)

    def _draw(self, width: int, height: int) -> list[Text]:
        return centred(wrap(("More room, please: 80×24. Nothing is lost.", "title"), width), width, height)
