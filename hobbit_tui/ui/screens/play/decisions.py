"""The review of a ledger run: each move graded on what could be known, with luck set apart."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from math import ceil
from typing import ClassVar, NamedTuple

from rich.text import Text
from textual.widget import Widget

from hobbit_tui.figures import show_points, show_share
from hobbit_tui.game.decisions import MARKS, Account, Decision, account
from hobbit_tui.game.loop import Run
from hobbit_tui.game.race import Rival
from hobbit_tui.ledger import Ledger
from hobbit_tui.ledger.cards import Card
from hobbit_tui.ledger.enchanted import Enchanted
from hobbit_tui.ledger.reasons import temptation
from hobbit_tui.rules import Pile, Sack
from hobbit_tui.text import noun
from hobbit_tui.ui.screens.play.turns import TURN_KEYS, TurnsScreen
from hobbit_tui.ui.screens.services import Services
from hobbit_tui.ui.widgets.bars import bar, mark, marks
from hobbit_tui.ui.widgets.grades import ROLES
from hobbit_tui.ui.widgets.keys import BACK, HELP, QUIT, Keys
from hobbit_tui.ui.widgets.lines import Part, fit, line, wrap
from hobbit_tui.ui.widgets.loads import kept
from hobbit_tui.ui.widgets.panel import Panel
from hobbit_tui.ui.widgets.relic_marks import added_slots, changed_mark, marked_worth
from hobbit_tui.ui.widgets.scene import Scene

_RELICS = (
    "In the crypt a point is a unit of wax, and relics can lift a share past 100%. ✦ marks a pile that a relic "
    "changed, a worth with a bonus in it, or an added slot. Using a relic by hand, or keeping it, is part of the move."
)


class _Shown(NamedTuple):
    """A load to compare, with the ledger in force for it."""

    name: str
    load: Sack
    ledger: Ledger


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

    def about(self) -> Iterable[str]:
        return [*self.ABOUT, _RELICS] if isinstance(self.account.ledger, Enchanted) else self.ABOUT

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
        name.append(changed_mark(each.pile, each.ledger))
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

    def _pair(self) -> list[_Shown]:
        """The load that was played, and the one that is most worth setting beside it, if any."""
        each, ledger = self._decision, self._decision.ledger
        loads = ledger.loads(each.arrival, each.pile)
        others = [load for load in loads if load != each.chosen]
        pair = [_Shown("Played", each.chosen, ledger)]
        if each.error > each.waste:
            pair.append(_Shown("Better" if each.waste else "Best", each.best, ledger))
        elif each.waste:
            pair.append(self._with_wisest_use())
        elif richer := temptation(ledger, each.chosen, loads, each.pile):
            pair.append(_Shown("Richer", richer, ledger))
        elif others:
            pair.append(_Shown("Next best", max(others, key=lambda load: ledger.outlook(load, each.pile)), ledger))
        return pair

    def _with_wisest_use(self) -> _Shown:
        """The best load, had the tools in hand been used or kept as they should."""
        each, earlier = self._decision, self.run.lair.ledger_at(self.turn)
        assert isinstance(earlier, Enchanted)
        ledger = earlier.afterwards.using(each.wisest_use, each.pile) if each.wisest_use else earlier.afterwards
        return _Shown("Best", ledger.best_load(ledger.arrival(self.run.sack_after(self.turn)), each.pile), ledger)

    def _draw_detail(self, width: int, height: int) -> list[Text]:
        each, pair, carried = self._decision, self._pair(), self.run.sack_after(self.turn)
        kinds = marks([*(held for held, _ in carried.rows), each.pile], each.ledger.capacity, self.look)
        size = min(50, width // 3)
        sacks = [
            fit(
                line(
                    fit((name, "faint"), 10),
                    bar(load, size, kinds, self.look, solid=False, added=added_slots(ledger)),
                    line(" ", marked_worth(load, ledger, 10), "  "),
                    kept(load, kinds, "names" if width > 110 else "glyphs"),
                ),
                width,
            )
            for name, load, ledger in pair
        ]
        charm = (
            f" A charm here made a difference of {show_points(each.boost, signed=True)} points." if each.boost else ""
        )
        words, table = (
            wrap(each.lesson + charm, width, 5 if each.ledger.has_tools else 3),
            self._card_by_card(pair, width),
        )
        parts = [words, sacks, table]
        gap = [Text()] if sum(map(len, parts)) + 2 <= height else []
        return [text for part in parts for text in (*part, *gap)][:height]

    def _card_by_card(self, pair: list[_Shown], width: int) -> list[Text]:
        """What perfect play gets from each load, whichever card comes next."""
        ledger, pile = self._decision.ledger, self._decision.pile
        possible = sorted((shown.ledger.cards(pile) for shown in pair), key=len, reverse=True)
        cards = list(dict.fromkeys(card for each in possible for card in each))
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
        shares = [_shares(shown, cards, pile) for shown in pair]
        lines = [line(fit(("If next", "faint"), 10), *(line(" ", fit(name, size - 1, ">")) for name in names))]
        for shown, row in zip(pair, shares, strict=True):
            columns = zip(row, zip(*shares, strict=True), strict=True)
            cells = (fit(_cell(share, column), size, ">") for share, column in columns)
            lines.append(line(fit((shown.name, "faint"), 10), *cells))
        return lines


def _shares(shown: _Shown, cards: list[Card], pile: Pile) -> list[Fraction | None]:
    """The outlook on each card, or None where a tool has ruled it out; and last the outlook over them all."""
    _, load, ledger = shown
    by_card = [ledger.outlook_if(card, load, pile) if card in ledger.cards(pile) else None for card in cards]
    return [*by_card, ledger.outlook(load, pile)]


def _cell(share: Fraction | None, column: Iterable[Fraction | None]) -> Part:
    if share is None:
        return "·", "faint"
    return show_share(share), "good" if any(other is not None and share > other for other in column) else "ink"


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
