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
from hobbit_tui.figures import Exact, show, spell
from hobbit_tui.game.story import describe_thief
from hobbit_tui.lab.workshop import Dealing, Odds, Trial, Workshop, ledger_trial, trial
from hobbit_tui.lairs import FixedLair, Lair, LedgerLair, Tale
from hobbit_tui.ledger import DEALS, DRAGON
from hobbit_tui.rules import Pile
from hobbit_tui.storage.files import typed_path
from hobbit_tui.storage.levels import SUFFIXES, free_path, save_level, user_folder
from hobbit_tui.storage.numbers import parse_count, parse_pile, parse_positive
from hobbit_tui.strategies import Focus, Strategy
from hobbit_tui.text import clean, plural, slug
from hobbit_tui.ui.dialogs.choice import Choice
from hobbit_tui.ui.dialogs.form import Form, PathSuggester
from hobbit_tui.ui.screens.choices import Play
from hobbit_tui.ui.screens.listing import SEARCH, ListScreen
from hobbit_tui.ui.screens.prompts import ask_lair, ask_strategy, write_file
from hobbit_tui.ui.screens.services import Services
from hobbit_tui.ui.widgets import sacks
from hobbit_tui.ui.widgets.gauge import gauge, odds_gauge
from hobbit_tui.ui.widgets.keys import BACK, HELP, QUIT, Keys, key, list_keys
from hobbit_tui.ui.widgets.lines import Part, fit, line, wrap
from hobbit_tui.ui.widgets.panel import Panel
from hobbit_tui.ui.widgets.scene import IN_SIGHT, Scene


class BuildScreen(ListScreen):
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
        SEARCH,
        BACK,
        HELP,
        QUIT,
    ]

    def __init__(
        self, services: Services, lair: Lair | None, strategy: type[Strategy] = Focus, path: Path | None = None
    ) -> None:
        super().__init__(services)
        self._strategy, self._path, self._opened = strategy, path, lair
        self.shop = Workshop()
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
        yield Horizontal(self.list_box("box mine", "Your piles", self._draw_heads), answers, classes="deck")

    def on_mount(self) -> None:
        self._load(self._opened, self._path)

    def _load(self, lair: Lair | None, path: Path | None = None) -> None:
        if lair is not None and not isinstance(lair, FixedLair | LedgerLair):
            self.tell("A dragon has no fixed piles to edit.")
        else:
            self.shop, self._path = Workshop(lair), path
            if lair:
                self.services.history.reveal(lair)
        self._changed()

    @property
    def _at(self) -> int:
        return self.list.index or 0

    def _changed(self, chosen: int | None = None) -> None:
        def tried(result: Trial | Odds | None, fault: str = "", chosen: int | None = None) -> None:
            self.trial = result if isinstance(result, Trial) else None
            self.odds, self._fault = result if isinstance(result, Odds) else None, fault
            self.list_rows(chosen)
            self.redraw()

        def work() -> Trial | Odds:
            return ledger_trial(lair.ledger, strategy) if isinstance(lair, LedgerLair) else trial(lair, strategy, limit)

        lair, strategy, limit = self.shop.built(), self._strategy, min(5, self.services.time_limit)
        self._best.display = not lair.ledger
        at = max(0, min(self._at if chosen is None else chosen, self.row_count() - 1))
        self.jobs.cancel()
        self.jobs.submit(work, tried, lambda error: tried(None, str(error)))
        tried(None, chosen=at)

    def redraw(self) -> None:
        shown = self._at + 1
        self._scene.show(self.shop.lair, self.shop.lair.piles[max(0, shown - IN_SIGHT) : shown], awake=True)
        super().redraw()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action in ("delete", "shift"):
            return self.list.index is not None
        return bool(self.shop.lair.piles) or action not in ("save", "play", "search")

    def row_count(self) -> int:
        return len(self.shop.lair.piles)

    # Editing

    def _ask_pile(self, title: str, fields: tuple[str, str, str], start: int, stop: int) -> None:
        def parse(weight: str, value: str, name: str) -> Pile:
            return parse_pile(0, weight, value or None, name)

        def lay(pile: Pile) -> None:
            self.shop.splice(start, stop, pile)
            self._changed(start)

        holds = show(self.shop.lair.capacity)
        hint = f"Like 40, 0.4 or 1/3; the sack holds {holds}. With no value, it is worth its weight."
        self.ask(Form(title, dict(zip(("Weight", "Value", "Name"), fields, strict=True)), parse, hint), lay)

    def action_add(self) -> None:
        at = min(self._at + 1, self.row_count())
        self._ask_pile(f"Lay pile {at + 1}", ("", "", ""), at, at)

    def action_open(self) -> None:
        if self.list.index is None:
            return self.action_add()
        at = self._at
        pile = self.shop.lair.piles[at]
        self._ask_pile(f"Change pile {at + 1}", (spell(pile.weight), spell(pile.value), pile.name), at, at + 1)

    def action_delete(self) -> None:
        self.shop.splice(self._at, self._at + 1)
        self._changed()

    def action_shift(self, by: int) -> None:
        first = min(self._at, self._at + by)
        if 0 <= first < self.row_count() - 1:
            self.shop.splice(first, first + 2, *reversed(self.shop.lair.piles[first : first + 2]))
            self._changed(self._at + by)

    def action_undo(self) -> None:
        if self.shop.undo():
            self._changed()
        else:
            self.tell("Nothing to undo.", "faint")

    def action_describe(self) -> None:
        lair = self.shop.lair

        def parse(capacity: str, name: str, story: str) -> tuple[Exact, Tale]:
            tale = replace(lair.tale, name=clean(name) or lair.tale.name, story=clean(story))
            return parse_positive(capacity, "capacity"), tale

        def change(described: tuple[Exact, Tale]) -> None:
            self.shop.change(None, *described)
            self._changed()

        fields = {"Capacity": spell(lair.capacity), "Name": lair.tale.name, "Story": lair.tale.story}
        self.ask(Form("The lair", fields, parse), change)

    def action_ledger(self) -> None:
        def deal(dealing: Dealing | None) -> None:
            self.shop.deal(dealing)
            self._changed()

        def chosen(index: int) -> None:
            if index == len(DEALS):
                return deal(None)
            old = self.shop.dealing or Dealing(DEALS[index], max(1, self.row_count() - 1))
            hint = "How many piles are met before the door can come."
            form = Form("The door", {"Safe": str(old.safe)}, partial(parse_count, what="safe"), hint)
            self.ask(form, lambda safe: deal(Dealing(DEALS[index], safe, old.seed)))

        options = [
            ("Shuffled", "a ledger, dealt by chance"),
            ("Dragon", "a ledger, dealt against the thief"),
            ("Fixed", "in this order, with no ledger"),
        ]
        self.ask(Choice("How do the piles come?", options), chosen)

    def action_thief(self) -> None:
        def chosen(strategy: type[Strategy]) -> None:
            self._strategy = strategy
            self._changed()

        ask_strategy(self, "Rob whom?", chosen, self._strategy)

    # Coming and going

    def action_save(self, then: Callable[[], object] | None = None) -> None:
        def saved(path: Path) -> None:
            lair = self._playable()
            save_level(lair, path)
            self.services.history.reveal(lair)
            self.shop.mark_saved()
            self._path = path

        def parse(name: str) -> Path:
            path = typed_path(name)
            if path.suffix.lower() not in SUFFIXES:
                path = typed_path(f"{name}.toml") if len(path.parts) > 1 else Path(f"{slug(name)}.toml")
            bare = path.name == str(path) and not name.startswith(".")
            return user_folder() / path if bare else path

        usual = Path(f"{slug(self.shop.lair.tale.name)}.toml")
        if self._path and self._path.suffix.lower() not in (".ukp", ".kp"):
            usual = Path(self._path.name) if self._path.parent == user_folder() else self._path.absolute()
        hint = "A bare name goes among your levels, and so into the picker. A path goes where it says."
        hint += " Saving over a file does not keep its comments." if self._path else ""
        form = Form("Save the lair", {"File": str(usual)}, parse, hint, PathSuggester())
        self.ask(form, lambda path: write_file(self, path, saved, then))

    def action_play(self) -> None:
        def play() -> None:
            lair = self._playable()
            self.services.history.reveal(lair)
            self.choose(Play(lair, self._strategy))

        self.attempt(play)

    def _playable(self) -> FixedLair | LedgerLair:
        lair = self.shop.built()
        if lair.ledger:
            lair.ledger.check_size()
        return lair

    def action_ask(self) -> None:
        self._when_safe(partial(ask_lair, self, self._load))

    def leave(self) -> None:
        self._when_safe(self.app.pop_screen)

    def _when_safe(self, leave: Callable[[], object]) -> None:
        if not self.shop.unsaved:
            leave()
            return
        options = [("Save it", ""), ("Discard it", "")]
        self.ask(
            Choice("This lair is not saved", options), lambda discard: leave() if discard else self.action_save(leave)
        )

    def save_work(self) -> None:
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
                self.services.exit_messages.append(f"Your lair could not be saved: {error}")
            else:
                self.shop.mark_saved()
                self.services.exit_messages.append(f"Your unsaved lair is in {path}")

    # Drawing

    def _draw_gauge(self, width: int, _: int) -> list[Text]:
        if self.shop.dealing and self.shop.lair.piles:
            return odds_gauge(self.odds, self._strategy, self.shop.dealing.deal == DRAGON, width)
        return gauge(self.trial, self._strategy, self.shop.lair.proportional, width)

    def _draw_heads(self, width: int, _: int) -> list[Text]:
        if not self.shop.lair.piles:
            return [fit("Press a to lay the first pile.", width)]
        heads = ["weight", "value"] if self.shop.dealing else ["weight", "value", "takes", "holds"]
        return [_columns(width, "", [(head, "faint") for head in heads])]

    def row_text(self, index: int) -> str:
        pile = self.shop.lair.piles[index]
        return f"{pile.number} {pile.name} {spell(pile.weight)} {spell(pile.value)}"

    def draw_row(self, index: int, width: int) -> Text:
        pile, digits = self.shop.lair.piles[index], max(5, width // 6 - 1)
        figures: list[Part] = [show(pile.weight, digits), show(pile.value, digits)]
        if self.trial:
            turn = self.trial.runs[0].turns[index]
            figures += [(show(number, digits), "rival") for number in (turn.move.take, turn.sack.value)]
        elif not self.shop.dealing:
            figures += ["", ""]
        return _columns(width, f"{pile.number} {pile.name}", figures)

    def _draw_thief(self, width: int, height: int) -> list[Text]:
        if not self.trial:
            self._thief.retitle(self._strategy.name)
            words = clean(str(self._strategy.rule)) if self.odds else "Thinking…"
            return wrap((self._fault, "bad") if self._fault else (words, "faint"), width, height)
        run, shown = self.trial.runs[0], min(self._at + 1, self.row_count())
        self._thief.retitle(describe_thief(run), f"after pile {shown}" if shown else "")
        rule = None if shown else line((clean(str(self._strategy.rule)), "faint"))
        return sacks.lane(run, shown, width, height, self.look, rule)

    def _draw_best(self, width: int, height: int) -> list[Text]:
        return sacks.contents(self.trial.best.sack, width, height, self.look) if self.trial else []


def _columns(width: int, name: Part, figures: list[Part]) -> Text:
    size = max(6, width // 6)
    return line(fit(name, width - size * len(figures)), *(fit(figure, size, ">") for figure in figures))
