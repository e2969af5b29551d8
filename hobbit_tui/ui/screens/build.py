"""You are the dragon: lay piles and watch a strategy answer. It is also the level editor."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import ClassVar

from rich.text import Text
from textual.containers import Horizontal, Vertical
from textual.widget import Widget

from hobbit_tui.errors import BadFile, TooLarge
from hobbit_tui.figures import show, spell
from hobbit_tui.game.story import describe_thief
from hobbit_tui.lab.workshop import Dealing, Odds, Trial, Workshop, ledger_trial, trial
from hobbit_tui.lairs import FixedLair, Lair, LedgerLair, Tale
from hobbit_tui.ledger import DEALS, DRAGON
from hobbit_tui.storage.files import typed_path
from hobbit_tui.storage.levels import SUFFIXES, free_path, save_level, user_folder
from hobbit_tui.storage.numbers import parse_count, parse_pile, parse_positive
from hobbit_tui.strategies import Focus, Strategy
from hobbit_tui.text import clean, plural, slug
from hobbit_tui.ui import sacks
from hobbit_tui.ui.base import BACK, HELP, QUIT, Choosing, GameScreen, Keys, list_keys
from hobbit_tui.ui.dialogs import Choice, Form
from hobbit_tui.ui.gauge import gauge, odds_gauge
from hobbit_tui.ui.keys import key
from hobbit_tui.ui.lines import Part, fit, line, wrap
from hobbit_tui.ui.listing import Cursor
from hobbit_tui.ui.panel import Panel
from hobbit_tui.ui.prompts import ask_lair, ask_strategy, write_file
from hobbit_tui.ui.scene import IN_SIGHT, Scene


class BuildScreen(Choosing, GameScreen):
    HUB = True
    ABOUT = (
        "Lay piles so that the thief carries out as little of the best haul as you can manage. The gauge shows "
        "the ratio you have forced, and the limit that the thief is proven never to pass.",
        "Try a pile just over half the sack, then one just over a third and worth half as much.",
        "Quitting with unsaved work keeps it as a draft among your levels.",
    )
    BINDINGS: ClassVar[Keys] = [
        *list_keys(None),
        key("a", "add", "add", "Lay a pile after the chosen one."),
        key("enter,e", "open", "edit", "Change the chosen pile."),
        key("x,d,delete", "delete", "delete", "Delete it."),
        key("left_square_bracket,shift+up,K", "shift(-1)", "", "Move it earlier."),
        key("right_square_bracket,shift+down,J", "shift(1)", "move", "Move it later."),
        key("u", "undo", "undo", "Undo the last change."),
        key("t", "thief", "thief", "Choose the strategy to rob."),
        key("c,n", "describe", "capacity", "Change the lair's name, story and capacity."),
        key("l", "ledger", "ledger", "Make it a ledger, shuffled or dealt by a dragon, or a fixed lair again."),
        key("s,ctrl+s", "save", "save", "Save it as a level."),
        key("p", "play", "play", "Play it yourself."),
        key("o", "ask", "open", "Open another lair."),
        BACK,
        HELP,
        QUIT,
    ]

    def __init__(self, lair: Lair | None, strategy: type[Strategy] = Focus, path: Path | None = None) -> None:
        super().__init__()
        self._strategy, self._path, self._opened = strategy, path, lair
        self.shop, self.cursor = Workshop(), Cursor()
        self.trial: Trial | None = None
        self.odds: Odds | None = None
        self._fault = ""
        self._best = Panel(self._draw_best, "box best", "The best sack")
        self._scene = Scene("tall-only")
        self._thief = Panel(self._draw_thief, "box theirs")

    def heading(self) -> tuple[str, Part]:
        lair = self.shop.lair
        facts = [
            f"capacity {show(lair.capacity, 14)}",
            plural(len(lair.piles), "pile"),
        ]
        if dealing := self.shop.dealing:
            facts.append(f"{dealing.deal}, {min(dealing.safe, len(lair.piles))} safe")
        if self.shop.unsaved:
            facts.append("unsaved")
        return f"Be the dragon: {lair.tale.name}", " · ".join(facts)

    def body(self) -> Iterable[Widget]:
        yield self._scene
        yield Panel(self._draw_gauge, "gauge")
        answers = Vertical(self._thief, self._best, classes="answers")
        yield Horizontal(Panel(self._draw_piles, "box mine", "Your piles", "move"), answers, classes="deck")

    def on_mount(self) -> None:
        self._load(self._opened, self._path)

    def _load(self, lair: Lair | None, path: Path | None = None) -> None:
        if lair is not None and not isinstance(lair, FixedLair | LedgerLair):
            self.game.tell("A dragon has no fixed piles to edit.")
        else:
            self.shop, self._path, self.cursor = Workshop(lair), path, Cursor()
            if lair:
                self.game.history.reveal(lair)
        self._changed()

    def _changed(self) -> None:
        def tried(result: Trial | Odds | None, fault: str = "") -> None:
            self.trial = result if isinstance(result, Trial) else None
            self.odds, self._fault = result if isinstance(result, Odds) else None, fault
            self.redraw()

        def work() -> Trial | Odds:
            return ledger_trial(lair.ledger, strategy) if isinstance(lair, LedgerLair) else trial(lair, strategy, limit)

        lair, strategy, limit = self.shop.built(), self._strategy, min(5, self.game.time_limit)
        self._best.display = not lair.ledger
        self.cursor.index = max(0, min(self.cursor.index, self.row_count() - 1))
        self.jobs.cancel()
        self.jobs.submit(work, tried, lambda error: tried(None, str(error)))
        tried(None)

    def redraw(self) -> None:
        shown = self.cursor.index + 1
        self._scene.show(self.shop.lair, self.shop.lair.piles[max(0, shown - IN_SIGHT) : shown], awake=True)
        super().redraw()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return bool(self.shop.lair.piles) or action not in ("delete", "shift", "save", "play")

    def row_count(self) -> int:
        return len(self.shop.lair.piles)

    # Editing

    def _ask_pile(self, title: str, fields: tuple[str, str, str], start: int, stop: int) -> None:
        def accept(weight: str, value: str, name: str) -> Callable[[], None]:
            self.shop.splice(start, stop, parse_pile(0, weight, value or None, name))
            self.cursor.index = start
            return self._changed

        holds = show(self.shop.lair.capacity)
        hint = f"Like 40, 0.4 or 1/3; the sack holds {holds}. With no value, it is worth its weight."
        self.app.push_screen(Form(title, dict(zip(("Weight", "Value", "Name"), fields, strict=True)), accept, hint))

    def action_add(self) -> None:
        at = min(self.cursor.index + 1, self.row_count())
        self._ask_pile(f"Lay pile {at + 1}", ("", "", ""), at, at)

    def action_open(self) -> None:
        if not self.shop.lair.piles:
            return self.action_add()
        at = self.cursor.index
        pile = self.shop.lair.piles[at]
        self._ask_pile(f"Change pile {at + 1}", (spell(pile.weight), spell(pile.value), pile.name), at, at + 1)

    def action_delete(self) -> None:
        self.shop.splice(self.cursor.index, self.cursor.index + 1)
        self._changed()

    def action_shift(self, by: int) -> None:
        first = min(self.cursor.index, self.cursor.index + by)
        if 0 <= first < self.row_count() - 1:
            self.shop.splice(first, first + 2, *reversed(self.shop.lair.piles[first : first + 2]))
            self.cursor.index += by
            self._changed()

    def action_undo(self) -> None:
        if self.shop.undo():
            self._changed()
        else:
            self.game.tell("Nothing to undo.", "faint")

    def action_describe(self) -> None:
        lair = self.shop.lair

        def accept(capacity: str, name: str, story: str) -> Callable[[], None]:
            tale = replace(lair.tale, name=clean(name) or lair.tale.name, story=clean(story))
            self.shop.change(capacity=parse_positive(capacity, "capacity"), tale=tale)
            return self._changed

        fields = {"Capacity": spell(lair.capacity), "Name": lair.tale.name, "Story": lair.tale.story}
        self.app.push_screen(Form("The lair", fields, accept))

    def action_ledger(self) -> None:
        def dealt(dealing: Dealing | None) -> Callable[[], None]:
            self.shop.deal(dealing)
            return self._changed

        def chosen(index: int) -> None:
            if index == len(DEALS):
                return dealt(None)()
            old = self.shop.dealing or Dealing(DEALS[index], max(1, self.row_count() - 1))

            def accept(safe: str) -> Callable[[], None]:
                return dealt(Dealing(DEALS[index], parse_count(safe, "safe"), old.seed))

            hint = "How many piles are met before the door can come."
            self.app.push_screen(Form("The door", {"Safe": str(old.safe)}, accept, hint))

        options = [
            ("Shuffled", "a ledger, dealt by chance"),
            ("Dragon", "a ledger, dealt against the thief"),
            ("Fixed", "in this order, with no ledger"),
        ]
        self.app.push_screen(Choice("How do the piles come?", options, chosen))

    def action_thief(self) -> None:
        def chosen(strategy: type[Strategy]) -> None:
            self._strategy = strategy
            self._changed()

        ask_strategy(self, "Rob whom?", chosen)

    # Coming and going

    def action_save(self, then: Callable[[], object] | None = None) -> None:
        def saved(path: Path) -> None:
            lair = self._playable()
            save_level(lair, path)
            self.game.history.reveal(lair)
            self.shop.mark_saved()
            self._path = path

        def accept(name: str) -> Callable[[], None]:
            path = typed_path(name)
            if path.suffix.lower() not in SUFFIXES:
                path = typed_path(f"{name}.toml") if len(path.parts) > 1 else Path(f"{slug(name)}.toml")
            bare = path.name == str(path) and not name.startswith(".")
            return partial(write_file, self, user_folder() / path if bare else path, saved, then)

        usual = Path(f"{slug(self.shop.lair.tale.name)}.toml")
        if self._path and self._path.suffix.lower() not in (".ukp", ".kp"):
            usual = Path(self._path.name) if self._path.parent == user_folder() else self._path.absolute()
        hint = "A bare name goes among your levels, and so into the picker. A path goes where it says."
        hint += " Saving over a file does not keep its comments." if self._path else ""
        self.app.push_screen(Form("Save the lair", {"File": str(usual)}, accept, hint))

    def action_play(self) -> None:
        def play() -> None:
            lair = self._playable()
            self.game.history.reveal(lair)
            self.game.start(lair, self._strategy)

        self.game.attempt(play)

    def _playable(self) -> FixedLair | LedgerLair:
        lair = self.shop.built()
        if lair.ledger:
            lair.ledger.check_size()
        return lair

    def action_ask(self) -> None:
        self._when_safe(partial(ask_lair, self, self._load))

    def action_back(self) -> None:
        self._when_safe(self.app.pop_screen)

    def _when_safe(self, leave: Callable[[], object]) -> None:
        if not self.shop.unsaved:
            leave()
            return
        options = [("Save it", ""), ("Discard it", "")]
        self.app.push_screen(
            Choice("This lair is not saved", options, lambda no: leave() if no else self.action_save(leave))
        )

    def rescue(self) -> None:
        if self.shop.unsaved:
            path = free_path(f"{self.shop.lair.tale.name} draft")
            try:
                try:
                    save_level(self._playable(), path)
                except TooLarge:  # as a fixed lair it can at least be opened again
                    save_level(
                        FixedLair(self.shop.lair.piles, self.shop.lair.capacity, Tale(self.shop.lair.tale.name)), path
                    )
            except BadFile as error:
                self.game.farewells.append(f"Your lair could not be saved: {error}")
            else:
                self.shop.mark_saved()
                self.game.farewells.append(f"Your unsaved lair is in {path}")

    # Drawing

    def _draw_gauge(self, width: int, _: int) -> list[Text]:
        if self.shop.dealing and self.shop.lair.piles:
            return odds_gauge(self.odds, self._strategy, self.shop.dealing.deal == DRAGON, width)
        return gauge(self.trial, self._strategy, self.shop.lair.proportional, width)

    def _draw_piles(self, width: int, height: int) -> list[Text]:
        piles = self.shop.lair.piles
        if not piles:
            return wrap(
                f"Press a to lay the first pile. How little can you leave {self._strategy.name}?", width, height
            )

        def columns(name: Part, *figures: Part, width: int) -> Text:
            size = max(7, width // 6)
            return line(fit(name, width - size * len(figures)), *(fit(figure, size, ">") for figure in figures))

        def row(index: int, width: int) -> Text:
            pile, digits = piles[index], max(6, width // 6 - 1)
            turn = self.trial.runs[0].turns[index] if self.trial else None
            answer = (
                (show(turn.move.take, digits), show(turn.sack.value, digits))
                if turn
                else ()
                if self.shop.dealing
                else ("", "")
            )
            figures: list[Part] = [show(pile.weight, digits), show(pile.value, digits)]
            figures += [(text, "rival") for text in answer]
            return columns(f"{pile.number} {pile.name}", *figures, width=width)

        heads = ("weight", "value", *(() if self.shop.dealing else ("takes", "holds")))
        head = line("  ", columns("", *((name, "faint") for name in heads), width=width - 4))
        return [head, *self.cursor.draw(len(piles), width, height - 1, row)]

    def _draw_thief(self, width: int, height: int) -> list[Text]:
        if not self.trial:
            self._thief.retitle(self._strategy.name)
            words = clean(str(self._strategy.rule)) if self.odds else "Thinking…"
            return wrap((self._fault, "bad") if self._fault else (words, "faint"), width, height)
        run, shown = self.trial.runs[0], min(self.cursor.index + 1, self.row_count())
        self._thief.retitle(describe_thief(run), f"after pile {shown}" if shown else "")
        rule = None if shown else line((clean(str(self._strategy.rule)), "faint"))
        return sacks.lane(run, shown, width, height, self.look, rule)

    def _draw_best(self, width: int, height: int) -> list[Text]:
        return sacks.contents(self.trial.best.sack, width, height, self.look) if self.trial else []
