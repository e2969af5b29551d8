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

DIGITS = {WATER: 1, ROD: 2, KEY: 3}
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
        yield from words.HELP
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

    def pile_note(self, width: int) -> str:
        return lair_words.describe_change(self.stage, self.packing.pile, width)

    def rival_note(self) -> str:
        return lair_words.describe_sage_turn(self.stage, len(self.run.turns))

    def action_digit(self, digit: int) -> None:
        relic = next((relic for relic in self.stage.relics if DIGITS.get(relic.key) == digit), None)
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
        for brief in (False, True):
            names = line(" ").join(self._relic_label(relic, brief=brief) for relic in self.stage.relics)
            room = width - names.cell_len - 3
            if (status := self._at_door(room)).cell_len <= room:
                break
        return [spread(status, names, width)]

    def _at_door(self, width: int) -> Text:
        """How the sack as packed stands against the toll, as fully as fits."""
        run, pile = copy(self.run), self.packing.pile
        run.sack = self.packing.sack
        if run.sack.room < 0:
            return line(("Too heavy to carry out.", "alarm"))
        trial = replace(self.stage, run=run)
        forms = self._if_door(trial) if None in trial.ledger_at(pile.number).cards(pile) else self._toll_so_far(trial)
        return next((form for form in forms if form.cell_len <= width), forms[-1])

    def _if_door(self, trial: Vault) -> list[Text]:
        """What it would do to the candle."""
        wax, share, best = trial.wax, show_share(trial.share), show(trial.best.value)
        fine = words.describe_fine_so_far(self.stage)
        result = (f"{words.show_wax_change(wax)} wax{fine}", "good" if wax >= 0 else "bad")
        if self._wax + wax <= self.stage.fine:
            result = ("candle out", "alarm")
        opening = ("If the door were next: ", "title")
        haul = line(marked_worth(trial.run.sack, self.visit.ledger, 9), (" of ", "faint"))
        return [
            line(opening, haul, (f"the best haul so far, {best}, is {share}: ", "faint"), result),
            line(opening, haul, (f"{best} is {share}, ", "faint"), result),
            line(opening, (f"{share}, ", "faint"), result),
            line(opening, result),
            line(("Door now: ", "title"), result),
        ]

    def _toll_so_far(self, trial: Vault) -> list[Text]:
        """While the door cannot come, no wax is at stake yet."""
        needed = show(trial.needed), "strong"
        asks = line(("So far the toll asks a haul of ", "faint"), needed)
        held = line(("; you have ", "faint"), marked_worth(trial.run.sack, self.visit.ledger, 9))
        short = line(("Toll so far: ", "faint"), needed)
        return [line(asks, held), asks, line(short, held), short]

    def _relic_label(self, relic: Relic, *, brief: bool = False) -> Text:
        """After its mark, or before the key that uses it."""
        if relic.effect:
            name = line(RELIC, relic.name)
        elif any(use.charm == relic.key for use in self.stage.used.values()):
            name = line((f"{relic.name} (spent)", "faint"))
        else:
            ready = not self.heist.cannot_use(relic)
            digit = "t" if self.fine else DIGITS[relic.key]
            press = f" [{digit}]" if brief else f" (press {digit})"
            name = line((relic.name, "rival" if ready else "faint"), (press, "title" if ready else "faint"))
        return link(name, f"relic('{relic.key}')")

    def _relics_in_full(self, width: int) -> list[Text]:
        """With what each does, in two columns if they fit."""
        rows = [line(self._relic_label(relic), (f"  {relic.does}", "faint")) for relic in self.stage.relics]
        left, right = rows[::2], rows[1::2]
        column = 3 + max((row.cell_len for row in left), default=0)
        if all(column + row.cell_len <= width for row in right):
            rows = beside(left, column, right)
        return [fit(row, width) for row in rows]
