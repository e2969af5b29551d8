"""A lair of a heist on any map: the usual game, with SAGE beside you, a toll to meet and things to use."""

from collections.abc import Iterable

from rich.text import Text
from textual.widget import Widget

from hobbit_tui.game.loop import Racer
from hobbit_tui.game.race import FIRST, Race
from hobbit_tui.heist.state import AnyHeist, Stage
from hobbit_tui.ledger.tools import Use
from hobbit_tui.rules import Move
from hobbit_tui.ui.screens.choices import SeeToll
from hobbit_tui.ui.screens.play.pile import PlayScreen
from hobbit_tui.ui.screens.services import Services
from hobbit_tui.ui.widgets.panel import Panel


class StageScreen(PlayScreen):
    heist: AnyHeist
    stage: Stage

    def __init__(self, services: Services, heist: AnyHeist) -> None:
        assert heist.stage
        self.heist, self.stage = heist, heist.stage
        super().__init__(services, Race(self.stage.run, self._sage(), FIRST))

    def _sage(self) -> Racer | None:
        walked = self.stage.sage()
        return Racer(walked) if walked else None

    @property
    def whereabouts(self) -> str:
        return f"{self.run.lair.tale.name}, pile {self.packing.pile.number}"

    def about(self) -> Iterable[str]:
        """Without the stars, which a heist has none of."""
        return list(super().about())[:-1]

    def captions(self) -> Iterable[Widget]:
        yield from super().captions()
        yield Panel(self.draw_toll, "caption")

    def draw_toll(self, width: int, height: int) -> list[Text]:
        """How the sack as packed stands against the toll, and what the thief carries."""
        raise NotImplementedError

    def goals(self) -> list[str]:
        return []

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "hint" and super().check_action(action, parameters)

    def step(self, move: Move) -> None:
        self.heist.do(move)

    def use(self, use: Use) -> None:
        self.heist.do(use)
        self.save_work()
        self.race.rival = self._sage()
        self.start_packing()

    def save_work(self) -> None:
        self.services.history.heists.save(self.heist)

    def finish(self) -> None:
        self.choose(SeeToll(self.heist))
