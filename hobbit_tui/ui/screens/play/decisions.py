"""The review of a ledger run: each move graded on what could be known, with luck set apart."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from math import ceil
from typing import ClassVar

from rich.text import Text
from textual.widget import Widget

from hobbit_tui.figures import show, show_points, show_share
from hobbit_tui.game.decisions import MARKS, Account, Decision, account
from hobbit_tui.game.loop import Run
from hobbit_tui.game.race import Rival
from hobbit_tui.ledger.reasons import temptation
from hobbit_tui.rules import Sack
from hobbit_tui.text import noun
from hobbit_tui.ui.screens.play.turns import TURN_KEYS, TurnsScreen
from hobbit_tui.ui.screens.services import Services
from hobbit_tui.ui.widgets.bars import bar, mark, marks
from hobbit_tui.ui.widgets.grades import ROLES
from hobbit_tui.ui.widgets.keys import BACK, HELP, QUIT, Keys
from hobbit_tui.ui.widgets.lines import Part, fit, line, wrap
from hobbit_tui.ui.widgets.loads import kept
from hobbit_tui.ui.widgets.panel import Panel
from hobbit_tui.ui.widgets.scene import Scene


class DecisionsScreen(TurnsScreen):
    ABOUT = (
        "The outlook is the share that perfect play would get from there on. At the entrance it is called par. "
        "Each card that shows moves it up or down, which is luck. A move can only keep it or give some up, which is "
        "error. So your share is exactly par + luck − error, and in a heist what charms added.",
        "A move is best if it gives up nothing, close if it gives up one point or less, and otherwise a mistake. "
        "Stars come from error alone.",
    )
    BINDINGS: ClassVar[Keys] = [*TURN_KEYS, BACK, HELP, QUIT]

    def __init__(self, services: Services, run: Run, rival: Rival, caveats: Mapping[int, str]) -> None:
        super().__init__(services, run, rival)
        self.account, self._caveats = account(run), caveats
        self.list_rows(_most_telling(self.account).pile.number - 1)
        self._scene = Scene()
        self._detail = Panel(self._draw_detail, "box mine detail")

    @property
    def _decision(self) -> Decision:
        return self.account.decisions[self.turn]

    def heading(self) -> tuple[str, Part]:
        return f"Review: {self.run.lair.tale.name}", f"{self.account.split[:-1]}: {show_share(self.account.share)}"

    def body(self) -> Iterable[Widget]:
        yield self._scene
        yield self.list_box("turns", head=self._draw_heads)
        yield Panel(self._draw_door, "caption")
        yield self._detail

    def redraw(self) -> None:
        self._scene.show(self.run.lair, self.run.piles[: self.turn + 1], labelled=False)
        self._detail.retitle(self._decision.verdict[:-1], self._caveats.get(self.turn + 1, ""))
        super().redraw()

    def mistakes(self) -> list[int]:
        return [index for index, each in enumerate(self.account.decisions) if each.error]

    def _draw_heads(self, width: int, _: int) -> list[Text]:
        return [_columns(width, "", fit(("luck", "faint"), 6, ">"), ("move", "faint"), ("outlook", "faint"))]

    def draw_row(self, index: int, width: int) -> Text:
        each = self.account.decisions[index]
        name = line(f"{index + 1} ", mark(each.pile, self.run.lair.capacity, self.look), f" {each.pile.name}")
        cost = f" {show_points(-each.error)} " if each.error else ""
        move = line(
            (f"{MARKS[each.grade]} {each.grade}{cost}", ROLES[each.grade]), (self._bar(each.error, width), "bad")
        )
        return _columns(width, name, self._luck(each.luck, width), move, show_share(each.outlook))

    def _draw_door(self, width: int, _: int) -> list[Text]:
        luck, share = self._luck(self.account.door_luck, width - 2), (show_share(self.account.share), "title")
        return [line(" ", _columns(width - 2, "  the door", luck, "", share))]

    def _luck(self, luck: Fraction, width: int) -> Text:
        figure = fit((show_points(luck, signed=True), "rival" if luck else "faint"), 6, ">")
        return line(figure, " ", (self._bar(luck, width), "rival" if luck > 0 else "edge"))

    def _bar(self, amount: Fraction, width: int) -> str:
        """Luck and error are drawn to one scale."""
        swings = [abs(self.account.door_luck), *(max(abs(each.luck), each.error) for each in self.account.decisions)]
        return "▆" * ceil(abs(amount) * _bar_width(width) / max(Fraction(1, 20), *swings))

    def _draw_detail(self, width: int, height: int) -> list[Text]:
        each = self._decision
        loads = each.ledger.loads(each.arrival, each.pile)
        others = [load for load in loads if load != each.chosen]
        pair = [("Played", each.chosen)]
        if each.error:
            pair.append(("Best", each.best))
        elif richer := temptation(each.ledger, each.chosen, loads, each.pile):
            pair.append(("Richer", richer))
        elif others:
            pair.append(("Next best", max(others, key=lambda load: each.ledger.outlook(load, each.pile))))
        kinds = marks([*(held for held, _ in each.arrival.rows), each.pile], each.ledger.capacity, self.look)
        size = min(50, width // 3)
        sacks = [
            fit(
                line(
                    fit((name, "faint"), 10),
                    bar(load, size, kinds, self.look, solid=False),
                    (f" {show(load.value, 10)}  ", "strong"),
                    kept(load, kinds, "names" if width > 110 else "glyphs"),
                ),
                width,
            )
            for name, load in pair
        ]
        charm = (
            f" A charm here made a difference of {show_points(each.boost, signed=True)} points." if each.boost else ""
        )
        words, table = wrap(each.lesson + charm, width, 3), self._card_by_card(pair, width)
        parts = [words, sacks, table]
        gap = [Text()] if sum(map(len, parts)) + 2 <= height else []
        return [text for part in parts for text in (*part, *gap)][:height]

    def _card_by_card(self, pair: list[tuple[str, Sack]], width: int) -> list[Text]:
        """What perfect play gets from each load, whichever card comes next."""
        ledger, pile = self._decision.ledger, self._decision.pile
        cards = ledger.cards(pile)
        size = min(20, (width - 10) // (len(cards) + 1))
        if len(cards) == 1 or size < 6:
            return []
        names: list[Part] = [
            line(mark(card, ledger.capacity, self.look), " ", card.name if size > 17 else noun(card.name))
            if card
            else "door"
            for card in cards
        ]
        names.append((ledger.dealer.column, "strong"))
        shares = [
            [*(ledger.outlook_if(card, load, pile) for card in cards), ledger.outlook(load, pile)] for _, load in pair
        ]
        lines = [line(fit(("If next", "faint"), 10), *(line(" ", fit(name, size - 1, ">")) for name in names))]
        for (name, _), row in zip(pair, shares, strict=True):
            roles = ["good" if any(share > other[at] for other in shares) else "ink" for at, share in enumerate(row)]
            cells = (fit((show_share(share), role), size, ">") for share, role in zip(row, roles, strict=True))
            lines.append(line(fit((name, "faint"), 10), *cells))
        return lines


def _bar_width(width: int) -> int:
    return max(3, (width - 58) // 2)


def _columns(width: int, name: Part, luck: Part, move: Part, outlook: Part) -> Text:
    bars = _bar_width(width)
    return line(fit(name, 24), fit(luck, 8 + bars), fit(move, 17 + bars), fit(outlook, 8, ">"))


def _most_telling(result: Account) -> Decision:
    """The costliest move, or in a perfect run the one where greed would have cost most."""
    if result.error:
        return result.worst
    return max(
        result.decisions,
        key=lambda each: each.outlook - each.ledger.outlook(each.ledger.loads(each.arrival, each.pile)[0], each.pile),
    )
