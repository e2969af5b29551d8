"""The review of a ledger run: each move graded on what could be known, with luck set apart."""

from collections.abc import Iterable
from fractions import Fraction
from typing import ClassVar

from rich.text import Text
from textual.containers import Horizontal
from textual.widget import Widget

from hobbit_tui.figures import show, show_points, show_share
from hobbit_tui.game.decisions import BEST, CLOSE, MARKS, MISTAKE, Account, Decision, account
from hobbit_tui.game.loop import Run
from hobbit_tui.game.race import Rival
from hobbit_tui.ledger import DRAGON
from hobbit_tui.rules import Sack
from hobbit_tui.ui.bars import bar, mark, marks
from hobbit_tui.ui.base import BACK, HELP, QUIT, Choosing, GameScreen, Keys, list_keys
from hobbit_tui.ui.keys import key
from hobbit_tui.ui.lines import Part, fit, line, wrap
from hobbit_tui.ui.listing import Cursor
from hobbit_tui.ui.loads import kept
from hobbit_tui.ui.panel import Panel
from hobbit_tui.ui.scene import Scene

ROLES = {BEST: "good", CLOSE: "accent", MISTAKE: "alarm"}


def grade_marks(result: Account) -> Text:
    return line(" ").join(line((MARKS[each.grade], ROLES[each.grade])) for each in result.decisions)


class DecisionsScreen(Choosing, GameScreen):
    ABOUT = (
        "The outlook is the share that perfect play would get from there on. At the entrance it is called par. "
        "Each card that shows moves it up or down, which is luck. A move can only keep it or give some up, which is "
        "error. So your share is exactly par + luck − error.",
        "A move is best if it gives up nothing, close if it gives up one point or less, and otherwise a mistake. "
        "Stars come from error alone.",
    )
    BINDINGS: ClassVar[Keys] = [
        *list_keys("pile"),
        key("left,h", "mistake(-1)", "", "The mistake before."),
        key("right,l", "mistake(1)", "mistake", "The next mistake."),
        key("enter,r", "retry", "retry from here", "Play on from this pile."),
        BACK,
        HELP,
        QUIT,
    ]

    def __init__(self, run: Run, rival: Rival) -> None:
        super().__init__()
        self.run, self._rival, self.account = run, rival, account(run)
        self.cursor = Cursor(_most_telling(self.account).pile.number - 1)
        self._scene = Scene("tall-only")
        self._detail = Panel(self._draw_detail, "box mine detail")

    @property
    def _decision(self) -> Decision:
        return self.account.decisions[self.cursor.index]

    def heading(self) -> tuple[str, Part]:
        return f"Review: {self.run.lair.tale.name}", f"{self.account.split[:-1]}: {show_share(self.account.share)}"

    def body(self) -> Iterable[Widget]:
        yield self._scene
        yield Panel(self._draw_turns, "turns", wheel="move")
        yield Horizontal(self._detail, classes="below")

    def on_mount(self) -> None:
        self.game.history.reveal(self.run.lair)
        self.redraw()

    def redraw(self) -> None:
        self._scene.show(self.run.lair, self.run.piles[: self.cursor.index + 1], labelled=False)
        self._detail.retitle(self._decision.verdict[:-1])
        super().redraw()

    def row_count(self) -> int:
        return len(self.run.turns)

    def action_open(self) -> None:
        """A second click only chooses: retrying is too big a step to take by accident."""

    def action_mistake(self, by: int) -> None:
        found = [at for at, each in enumerate(self.account.decisions) if each.error][::by]
        onward = [index for index in found if (index - self.cursor.index) * by > 0]
        self.cursor.index = [*onward, *found, self.cursor.index][0]

    def action_retry(self) -> None:
        self.game.take_over(self.run, self.cursor.index + 1, self._rival)

    def _draw_turns(self, width: int, _: int) -> list[Text]:
        decisions, half = self.account.decisions, max(3, (width - 66) // 2)
        largest = max(Fraction(1, 20), *(max(abs(each.luck), each.error) for each in decisions))
        largest = max(largest, abs(self.account.door_luck))

        def columns(name: Part, luck: Fraction | None, move: Part, error: Fraction, outlook: Part) -> Text:
            swing = luck or Fraction(0)
            lucky = show_points(swing, signed=True) if luck is not None else "luck"
            size, lost = (-(-abs(amount) * half // largest) for amount in (swing, error))
            drawn = ("▆" * lost, "bad")
            role = "rival" if swing else "faint"
            return line(
                fit(name, 24),
                fit((lucky, role), 6, ">"),
                " ",
                fit(("▆" * size, "rival" if swing > 0 else "edge"), half),
                " ",
                fit(move, 17),
                fit(drawn, half + 1),
                fit(outlook, 9, ">"),
            )

        def row(index: int, _: int) -> Text:
            each = decisions[index]
            name = line(f"{index + 1} ", mark(each.pile, self.run.lair.capacity, self.look), f" {each.pile.name}")
            cost = f" {show_points(-each.error)}" if each.error else ""
            move = (f"{MARKS[each.grade]} {each.grade}{cost}", ROLES[each.grade])
            return columns(name, each.luck, move, each.error, show_share(each.outlook))

        none = Fraction(0)
        head = columns(("", "faint"), None, ("move", "faint"), none, ("outlook", "faint"))
        door = columns("  the door", self.account.door_luck, "", none, (show_share(self.account.share), "title"))
        rows = self.cursor.draw(len(decisions), width, min(len(decisions), 7), row)
        return [line("  ", head), *rows, line("  ", door)]

    def _draw_detail(self, width: int, height: int) -> list[Text]:
        each = self._decision
        loads = each.ledger.loads(each.arrival, each.pile)
        others = [load for load in loads if load != each.chosen]
        pair = [("Played", each.chosen)]
        if each.error:
            pair.append(("Best", each.best))
        elif loads[0].value > each.chosen.value:
            pair.append(("Richest", loads[0]))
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
        words, table = wrap(each.lesson, width, 3), self._card_by_card(pair, width)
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
            line(mark(card, ledger.capacity, self.look), " ", card.name if size > 17 else card.name.split(" ")[-1])
            if card
            else "door"
            for card in cards
        ]
        names.append(("at worst" if ledger.deal == DRAGON else "average", "strong"))
        shares = [
            [*(ledger.outlook_if(card, load, pile) for card in cards), ledger.outlook(load, pile)] for _, load in pair
        ]
        lines = [line(fit(("If next", "faint"), 10), *(line(" ", fit(name, size - 1, ">")) for name in names))]
        for (name, _), row in zip(pair, shares, strict=True):
            roles = ["good" if any(share > other[at] for other in shares) else "ink" for at, share in enumerate(row)]
            cells = (fit((show_share(share), role), size, ">") for share, role in zip(row, roles, strict=True))
            lines.append(line(fit((name, "faint"), 10), *cells))
        return lines


def _most_telling(result: Account) -> Decision:
    """The costliest move, or in a perfect run the one where greed would have cost most."""
    if result.error:
        return result.worst
    return max(
        result.decisions,
        key=lambda each: each.outlook - each.ledger.outlook(each.ledger.loads(each.arrival, each.pile)[0], each.pile),
    )
