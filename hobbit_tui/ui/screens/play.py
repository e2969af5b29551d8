"""Walking a lair: the corridor, the player's sack, and the rival's."""

from collections.abc import Iterable
from fractions import Fraction
from functools import partial
from typing import ClassVar

from rich.text import Text
from textual.containers import Horizontal
from textual.widget import Widget

from hobbit_tui.errors import HobbitError, IllegalMove
from hobbit_tui.figures import show
from hobbit_tui.game.packing import Packing
from hobbit_tui.game.race import FIRST, MODES, Race
from hobbit_tui.game.story import describe_move, describe_pile, describe_thief, dragon_remark, size_up
from hobbit_tui.lairs import Dragon
from hobbit_tui.rules import Pile
from hobbit_tui.storage.numbers import MOST_DIGITS
from hobbit_tui.ui import sacks
from hobbit_tui.ui.base import HELP, QUIT, Choosing, GameScreen, Keys
from hobbit_tui.ui.keys import key
from hobbit_tui.ui.lines import Part, line, spread, wrap
from hobbit_tui.ui.listing import Cursor
from hobbit_tui.ui.panel import Panel
from hobbit_tui.ui.scene import IN_SIGHT, Scene


class PlayScreen(Choosing, GameScreen):
    ONE_CLICK = True
    BINDINGS: ClassVar[Keys] = [
        key("left,h,minus", "adjust(-1)", "", "One fewer of the chosen row."),
        key("right,l,plus,equals_sign", "adjust(1)", "count", "One more."),
        key("up,k", "move(-1)", "", "Choose the row above."),
        key("down,j", "move(1)", "row", "Choose the row below."),
        key("f", "fit", "fit", "Fit: fill the free room, or trim an overfull sack."),
        key("s", "swap", "swap", "Empty the sack and fill it from this pile."),
        key("x,delete", "drop", "drop", "Drop the whole row."),
        key("u", "undo", "undo", "Put the sack back as it was on arrival."),
        key("enter", "walk", "walk on", "Walk on. There is no way back."),
        *(key(str(digit), f"digit({digit})") for digit in range(10)),
        key("backspace", "erase"),
        key("escape", "back", None, "Back to the menu. Continue brings you here again."),
        HELP,
        QUIT,
    ]

    def __init__(self, race: Race) -> None:
        super().__init__()
        self.race, self.run, self.cursor = race, race.run, Cursor()
        self._scene = Scene()
        self._mine = Panel(self._draw_mine, "box mine", "Your sack", wheel="scroll_count")
        self._theirs = Panel(self._draw_theirs, "box theirs", describe_thief(race.rival.run) if race.rival else "")
        self._typed: int | None = None
        """The number being typed into the chosen row."""
        self._said = self._rival_fault = ""
        self.packing = Packing(self.run.sack, self.run.pile or self.run.turns[-1].pile)
        if self.run.finished:
            self.packing = Packing(self.run.sack_after(len(self.run.turns) - 1), self.packing.pile)
            self.packing.sack = self.run.sack

    def about(self) -> Iterable[str]:
        goals = "; ".join(goal.describe() for goal in self.run.lair.tale.goals)
        yield (
            "Carry out all the worth you can. Take any number from this pile and drop what you like. "
            "Type a number to set the chosen row's count, or click its − and +, or a place on the bar."
        )
        yield f"Stars: {goals}."

    def heading(self) -> tuple[str, Part]:
        rival = [f"racing {self.race.rival.run.name}"] if self.race.rival else []
        mode = [MODES[self.race.mode]] if self.race.mode != FIRST else []
        return self.run.lair.tale.name, " · ".join([f"pile {self.packing.pile.number}", *rival, *mode])

    def body(self) -> Iterable[Widget]:
        yield self._scene
        yield Panel(self._draw_words, "words")
        boxes = [self._mine, *[self._theirs] * bool(self.race.rival), Panel(self._draw_log, "box wide-only", "So far")]
        yield Horizontal(*boxes, classes="deck")

    def on_mount(self) -> None:
        self._arrive()

    def rescue(self) -> None:
        self.game.history.save(self.race)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return not self.run.finished or action in ("back", "help", "app.quit")

    # Moves

    @property
    def _kind(self) -> Pile:
        return self.packing.kinds[self.cursor.index]

    def _edited(self, said: str) -> None:
        self._said, self._typed = said, None

    def row_count(self) -> int:
        return len(self.packing.kinds)

    def action_move(self, by: int) -> None:
        super().action_move(by)
        self._typed = None

    def action_open(self) -> None:
        self._edited("")

    def action_adjust(self, by: int) -> None:
        self._edited(self.packing.adjust(self._kind, by))

    def action_scroll_count(self, down: int) -> None:
        self.action_adjust(-down)

    def action_nudge(self, row: int, by: int) -> None:
        self.action_pick(row)
        self.action_adjust(by)

    def action_fill_to(self, cell: int, cells: int) -> None:
        """Set the chosen row so that the load reaches a place on the bar."""
        others = self.packing.sack.with_count(self._kind, 0)
        count = (others.capacity * Fraction(cell, cells) - others.weight) // self._kind.weight
        self._edited(self.packing.set_count(self._kind, count))

    def action_digit(self, digit: int) -> None:
        count = self.packing.sack.count(self._kind)
        going_on = self._typed == count and count < 10 ** (2 * MOST_DIGITS)
        self._type(count * 10 * going_on + digit)

    def action_erase(self) -> None:
        self._type((self.packing.sack.count(self._kind) if self._typed is None else self._typed) // 10)

    def _type(self, count: int) -> None:
        self._edited(self.packing.set_count(self._kind, count))
        self._typed = count

    def action_fit(self) -> None:
        self._edited(self.packing.fit(self._kind))

    def action_swap(self) -> None:
        self.cursor.index = 0
        self._edited(self.packing.swap())

    def action_drop(self) -> None:
        self._edited(self.packing.set_count(self._kind, 0))

    def action_undo(self) -> None:
        self._edited(self.packing.undo())

    def action_walk(self) -> None:
        try:
            self.run.step(self.packing.move())
        except IllegalMove as error:
            self._edited(f"{error} Drop something, or choose a row and press f to trim it.")
            return
        self.rescue()
        self._edited("")
        if self.run.pile:
            self.packing, self.cursor = Packing(self.run.sack, self.run.pile), Cursor()
        self._arrive()

    def action_back(self) -> None:
        if self.run.turns:
            self.rescue()
        self.app.pop_screen()

    def _arrive(self) -> None:
        run, rival = self.run, self.race.rival
        piles = [turn.pile for turn in run.turns[-IN_SIGHT:]] + ([run.pile] if run.pile else [])
        self._scene.show(run.lair, piles, outside=run.finished)
        if rival and not self._rival_fault:
            advance = rival.advance if run.finished else partial(rival.advance, len(run.turns))
            self.jobs.submit(advance, self._rival_moved, self._rival_failed)
        else:
            self._rival_moved(None)

    def _rival_failed(self, error: HobbitError) -> None:
        self._rival_fault = self._rival_fault or str(error)
        self.jobs.cancel()
        self._rival_moved(None)

    def _rival_moved(self, _: object) -> None:
        rival = self.race.rival
        if self.run.finished and self.is_active and (not rival or rival.run.finished or self._rival_fault):
            self.game.score(self.race.replay(), self.race, self.race.opponent)
            if self._rival_fault:
                self.game.tell(self._rival_fault)
        else:
            self._theirs.redraw()

    def on_screen_resume(self) -> None:
        if self.run.finished:
            self._rival_moved(None)

    # Drawing

    def _draw_words(self, width: int, height: int) -> list[Text]:
        run, pile, tale = self.run, self.packing.pile, self.run.lair.tale
        facts = line((f"{describe_pile(pile)} {size_up(pile, run.lair.capacity)}", "faint"))
        if run.finished:
            return [line(("You are out! Waiting for your rival…", "title"))]
        if self._said:
            return wrap((self._said, "alarm"), width, height)
        if pile.number <= len(tale.hints):
            said = line((tale.hints[pile.number - 1], "title"))
        elif remark := dragon_remark(run, pile):
            said = line((remark, "bad"))
        else:
            said = line((tale.story if pile.number == 1 else "", "tale"))
        lines = wrap(said, width, height) if said else []
        more = wrap(facts, width, height)
        brief = wrap((size_up(pile, run.lair.capacity), "faint"), width, 1)
        return [*lines, *(more if len(lines) + len(more) <= height else brief)][:height]

    def _draw_mine(self, width: int, height: int) -> list[Text]:
        return sacks.editor(self.packing, self.cursor, width, height, self.look)

    def _draw_theirs(self, width: int, height: int) -> list[Text]:
        assert self.race.rival
        rival, walked, words = self.race.rival.run, len(self.run.turns), None
        shown = min(walked, len(rival.turns))
        if self._rival_fault:
            return wrap((self._rival_fault, "bad"), width, height)
        if not walked:
            words = line(("Moves when you walk on.", "faint"))
        elif shown < walked:
            words = line(("Already out of the lair." if rival.finished else "Thinking…", "faint"))
        elif self.run.lair.tale.mystery and self.race.mode == FIRST:
            words = line(describe_move(rival, shown), (" It won't say why.", "faint"))
        own = "its own " if isinstance(rival.lair, Dragon) else ""
        self._theirs.retitle(describe_thief(rival), f"after {own}pile {shown}" if shown else "")
        return sacks.lane(rival, walked, width, height, self.look, words)

    def _draw_log(self, width: int, height: int) -> list[Text]:
        goals = [line(("☆ ", "accent"), (goal.describe(), "faint")) for goal in self.run.lair.tale.goals]
        turns = [
            spread(
                line((f"{turn.pile.number} ", "faint"), describe_move(self.run, turn.pile.number)),
                (show(turn.sack.value, 9), "accent"),
                width,
            )
            for turn in self.run.turns[-max(1, height - 4) :]
        ]
        return [*(text for goal in goals for text in wrap(goal, width, 1)), Text(), *turns]
