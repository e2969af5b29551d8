"""A lair of the crypt: the usual game, with a candle at stake and relics at work."""

from collections.abc import Iterable
from copy import copy
from dataclasses import replace
from typing import ClassVar

from rich.text import Text

from hobbit_tui.figures import show, show_share
from hobbit_tui.heist.crypt import lair_words, words
from hobbit_tui.heist.crypt.relics import RELICS, Relic
from hobbit_tui.heist.crypt.state import Crypt, Vault
from hobbit_tui.ledger.tools import KEY, ROD, WATER
from hobbit_tui.ui.dialogs.choice import Choice
from hobbit_tui.ui.screens.heist.stage import StageScreen
from hobbit_tui.ui.screens.services import Services
from hobbit_tui.ui.widgets.candle import candle_gauge
from hobbit_tui.ui.widgets.keys import Keys, key
from hobbit_tui.ui.widgets.lines import Part, beside, fit, line, link, spread
from hobbit_tui.ui.widgets.relic_marks import RELIC, marked_worth

_DIGITS = {WATER: 1, ROD: 2, KEY: 3}
"""Each relic that is used by hand keeps its own key, whatever else is carried."""
_MARKS = (
    "✦ is a relic at work. After a pile's figures it means that a relic changed the pile; before a worth, that the "
    "worth includes a bonus for the whole sack; and in a sack, a slot that a relic added, which is underlined once "
    "it is filled."
)
_BY_HAND = (
    "A relic with a number is used with that key, before you walk on, and only one at a pile. While the fine "
    "changes are out, digits type counts, so use t or a click. Using a relic, or keeping it, is graded as part of "
    "the move. “Makes” and “Within reach” count on no use of one. SAGE has the same relics and uses them as it "
    "sees fit, so it may meet other piles, or leave sooner or later than you."
)


class CryptPlayScreen(StageScreen):
    BINDINGS: ClassVar[Keys] = [
        *StageScreen.BINDINGS[:-2],
        key("t", "relics", "relics", "See what your relics do, and use one."),
        *StageScreen.BINDINGS[-2:],
    ]
    heist: Crypt
    stage: Vault

    def __init__(self, services: Services, heist: Crypt) -> None:
        super().__init__(services, heist)
        self._wax = heist.wax
        """On the way in. It changes only at the door."""

    def on_mount(self) -> None:
        self.scene.set_wax(self._wax)

    def about(self) -> Iterable[str]:
        relics = self.stage.relics
        if relics:
            yield "\n".join(f"{relic.name}: {relic.does}" for relic in relics)
        if any(relic.effect for relic in relics):
            yield _MARKS
        if not all(relic.effect for relic in relics):
            yield _BY_HAND
        yield from words.ABOUT
        yield from super().about()

    def heading(self) -> tuple[str, Part]:
        toll = line(("toll ", "faint"), (show_share(self.stage.toll), "title"))
        return self.whereabouts, line(toll, "   ", candle_gauge(self._wax, self.look))

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return (action != "relics" or bool(self.stage.relics)) and super().check_action(action, parameters)

    @property
    def rival_always_shown(self) -> bool:
        return self.tall

    def advice(self) -> str:
        return lair_words.describe_use(self.stage, self.packing.pile.number)

    def remark(self) -> str:
        return lair_words.taunt(self.stage)

    def pile_note(self) -> str:
        return lair_words.describe_change(self.stage, self.packing.pile)

    def rival_note(self) -> str:
        return lair_words.describe_sage_turn(self.stage, len(self.run.turns))

    def action_digit(self, digit: int) -> None:
        relic = next((relic for relic in self.stage.relics if _DIGITS.get(relic.key) == digit), None)
        if relic and not self.fine:
            self._aim(relic)
        else:
            super().action_digit(digit)

    def action_relics(self) -> None:
        relics = self.stage.relics
        options = [(relic.name, relic.does) for relic in relics]
        usable = next((at for at, relic in enumerate(relics) if not self.heist.cannot_use(relic)), 0)
        self.ask(Choice("Your relics", options, current=usable), lambda at: self._aim(relics[at]))

    def action_relic(self, name: str) -> None:
        self._aim(RELICS[name])

    def _aim(self, relic: Relic) -> None:
        """Even a single use is asked about: it cannot be undone, and the digit may have been meant as a count."""
        if relic.effect:
            return self.tell(f"{relic.name}: {relic.does} It works by itself.", "title")
        if obstacle := self.heist.cannot_use(relic):
            return self.edited(obstacle if relic.name in obstacle else f"{relic.name}: {obstacle}", fine=False)
        uses = [use for use in self.stage.uses() if use.charm == relic.key]
        options = [lair_words.describe_option(self.stage, use) for use in uses]
        self.ask(Choice(f"{relic.name}: {relic.does}", options), lambda at: self.use(uses[at]))

    # Drawing

    def draw_toll(self, width: int, _: int) -> list[Text]:
        if self.tall:
            return [fit(self._at_door(width), width), *self._relics_in_full(width)]
        names = line(" ").join(map(self._relic_label, self.stage.relics))
        return [spread(self._at_door(width - names.cell_len - 3), names, width)]

    def _at_door(self, width: int) -> Text:
        """What the sack as packed would do to the candle, as fully as fits."""
        run = copy(self.run)
        run.sack = self.packing.sack
        if run.sack.room < 0:
            return line(("Too heavy to carry out.", "alarm"))
        trial = replace(self.stage, run=run)
        wax, share = trial.wax, show_share(trial.share)
        fine = " before any fine" if trial.strict else ""
        result = (f"{words.show_wax_change(wax)} wax{fine}", "good" if wax >= 0 else "bad")
        if self._wax + wax <= 0:
            result = ("candle out", "alarm")
        opening = ("If the door were next: ", "title")
        if None not in self.stage.ledger_at(self.packing.pile.number).cards(self.packing.pile):  # so it is no threat
            opening, result = (opening[0], "faint"), (result[0], "faint")
        haul = line(marked_worth(run.sack, self.visit.ledger, 9), (" of ", "faint"))
        best = show(trial.best.value)
        ways = (
            line(opening, haul, (f"the best haul so far, {best}, is {share}: ", "faint"), result),
            line(opening, haul, (f"{best} is {share}, ", "faint"), result),
            line(opening, (f"{share}, ", "faint"), result),
            line(opening, result),
            line(("Door now: ", opening[1]), result),
        )
        return next((way for way in ways if way.cell_len <= width), ways[-1])

    def _relic_label(self, relic: Relic) -> Text:
        """After its mark, or its key while that works. One that is spent is crossed."""
        if relic.effect:
            name = line(RELIC, relic.name)
        elif any(use.charm == relic.key for use in self.stage.used.values()):
            name = line((f"✗ {relic.name}", "faint"))
        else:
            ready = not self.heist.cannot_use(relic)
            press = "t" if self.fine else str(_DIGITS[relic.key])
            name = line((press, "title" if ready else "faint"), (f" {relic.name}", "rival" if ready else "faint"))
        return link(name, f"relic('{relic.key}')")

    def _relics_in_full(self, width: int) -> list[Text]:
        """With what each does, in two columns if they fit."""
        rows = [line(self._relic_label(relic), (f"  {relic.does}", "faint")) for relic in self.stage.relics]
        left, right = rows[::2], rows[1::2]
        column = 3 + max((row.cell_len for row in left), default=0)
        if all(column + row.cell_len <= width for row in right):
            rows = beside(left, column, right)
        return [fit(row, width) for row in rows]
