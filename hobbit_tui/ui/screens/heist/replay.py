"""A heist played back, one lair after another."""

from typing import ClassVar

from rich.text import Text

from hobbit_tui.game.loop import Racer
from hobbit_tui.heist.halls import words
from hobbit_tui.heist.halls.state import Halls
from hobbit_tui.ui.screens.choices import WatchHeist
from hobbit_tui.ui.screens.play.watch import WatchScreen
from hobbit_tui.ui.screens.services import Services
from hobbit_tui.ui.widgets.keys import Keys, key
from hobbit_tui.ui.widgets.lines import line


class HeistReplayScreen(WatchScreen):
    ABOUT = ("The heist as it was played, beside SAGE with the same cards and charms.",)
    BINDINGS: ClassVar[Keys] = [
        *WatchScreen.BINDINGS[:-4],
        key("enter", "finish", "next lair", "Skip to the next lair, or after the last to the ending."),
        *WatchScreen.BINDINGS[-3:],
    ]

    def __init__(self, services: Services, heist: Halls, index: int) -> None:
        self._heist, self._index, self._stage = heist, index, heist.done[index]
        super().__init__(services, [Racer(run) for run in (self._stage.run, self._stage.sage()) if run])

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "take_over"

    def _words(self, index: int) -> Text | None:
        if index == 0 and self.position in self._stage.used:
            return line((words.describe_charm(self._stage, self.position), "rival"))
        return super()._words(index)

    def _open_score(self) -> None:
        self.app.pop_screen()
        if self._index + 1 < len(self._heist.done):
            self.choose(WatchHeist(self._heist, self._index + 1))
        self.services.tell(f"{self.lair.tale.name}: {words.describe_result(self._stage)}", "title")
