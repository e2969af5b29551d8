"""Walking a lair: the corridor, the loads to choose from, the player's sack, and the rival's."""

from collections.abc import Iterable
from fractions import Fraction
from functools import partial
from typing import ClassVar

from rich.text import Text
from textual.containers import Horizontal, Vertical
from textual.widget import Widget

from hobbit_tui.errors import HobbitError, IllegalMove
from hobbit_tui.figures import show
from hobbit_tui.formats.numbers import MOST_DIGITS
from hobbit_tui.game.forgone import Forgone
from hobbit_tui.game.loads import KEYS, Loads, list_loads
from hobbit_tui.game.packing import Packing
from hobbit_tui.game.race import FIRST, Race, describe_mode
from hobbit_tui.game.story import describe_move, describe_pile, describe_thief, dragon_remark, size_up
from hobbit_tui.lairs import Dragon
from hobbit_tui.ledger import Ledger
from hobbit_tui.rules import Move, Pile, Sack
from hobbit_tui.ui.screens.base import GameScreen
from hobbit_tui.ui.screens.choices import Finish
from hobbit_tui.ui.screens.services import Services
from hobbit_tui.ui.theme.themed import GIANT
from hobbit_tui.ui.widgets import sacks
from hobbit_tui.ui.widgets.cast import companion
from hobbit_tui.ui.widgets.forgone import draw_forgone
from hobbit_tui.ui.widgets.jobs import Jobs
from hobbit_tui.ui.widgets.keys import HELP, QUIT, Keys, key
from hobbit_tui.ui.widgets.ledger import draw_ledger
from hobbit_tui.ui.widgets.lines import Part, line, spread, wrap
from hobbit_tui.ui.widgets.loads import draw_loads
from hobbit_tui.ui.widgets.panel import Panel
from hobbit_tui.ui.widgets.scene import IN_SIGHT, Scene

_MAKES = "A card “makes” the most that your sack could be worth if that card came next."


class PlayScreen(GameScreen):
    UNDER_WAY = True
    BINDINGS: ClassVar[Keys] = [
        key("a", "load(0)", "load", "Pack that load: each has its letter.", "a b c…"),
        *(key(letter, f"load({index})") for index, letter in enumerate(KEYS) if index),
        key("tab,space", "next_load(1)", None, "Pack the next load."),
        key("shift+tab", "next_load(-1)"),
        key("enter", "walk", "walk on", "Walk on. There is no way back."),
        key("i", "hint", "hint (no stars)", "Pack what SAGE would, and hear why. The run then earns no stars."),
        key("left,h,minus", "adjust(-1)", "", "One fewer of the chosen row."),
        key("right,l,plus,equals_sign", "adjust(1)", "count", "One more."),
        key("up,k", "move(-1)", "", "Choose the row above."),
        key("down,j", "move(1)", "row", "Choose the row below."),
        key("f", "fit", None, "Fit: fill the free room, or trim an overfull sack."),
        key("s", "swap", None, "Empty the sack and fill it from this pile."),
        key("x,delete", "drop", None, "Drop the whole row."),
        key("u", "undo", None, "Put the sack back as it was on arrival."),
        *(key(str(digit), f"digit({digit})") for digit in range(10)),
        key("backspace", "erase"),
        key("escape", "back", None, "Back to the menu. Continue brings you here again."),
        HELP,
        QUIT,
    ]

    def __init__(self, services: Services, race: Race) -> None:
        super().__init__(services)
        self.race, self.run = race, race.run
        self.row = 0
        """The chosen row of the sack."""
        self._scene = Scene()
        self._loads = Panel(self._draw_loads, "box mine loads", wheel="next_load")
        self._mine = Panel(self._draw_mine, "box sack", "Your sack", wheel="scroll_count")
        self._theirs = Panel(self._draw_theirs, "box theirs", describe_thief(race.rival.run) if race.rival else "")
        self._typed: int | None = None
        """The number being typed into the chosen row."""
        self._said = self._hint = self._rival_fault = ""
        self._searches = Jobs(self, self.failed)
        """Apart from the rival's jobs, so that neither waits for the other."""
        self._forgone = Forgone()
        self._most_loads = self._most_kinds = self._sack_width = 0
        """The most that any pile so far has needed. The boxes never shrink, so the corridor seldom jumps."""
        self.packing = Packing(self.run.sack, self.run.pile or self.run.turns[-1].pile)
        if self.run.finished:
            self.packing = Packing(self.run.sack_after(len(self.run.turns) - 1), self.packing.pile)
            self.packing.sack = self.run.sack
        self.loads = Loads([], complete=False, proven=False)

    def about(self) -> Iterable[str]:
        yield (
            "Carry out all the worth you can. A load is a way to pack what you hold and this pile, with no room to "
            "spare. They are listed richest first, and the richest is not always the wisest. For fine changes, type "
            "a count for the chosen row, or click its − and +, or a place on the sack's bar."
        )
        if self.run.lair.ledger:
            yield (
                "The cards are the piles that may still come, with one item's weight→value. “Makes” is the most that "
                "your sack, as now packed, could be worth if that card came next. Your share is measured against the "
                "piles that you meet. A move gives up a point for each 1% by which it lowers what perfect play gets."
            )
        yield f"Stars: {'; '.join(self.goals())}."

    def heading(self) -> tuple[str, Part]:
        rival = [f"racing {self.race.rival.run.name}"] if self.race.rival else []
        mode = [describe_mode(self.race.mode, self.run.helped)] if self.race.mode != FIRST or self.run.helped else []
        return self.run.lair.tale.name, " · ".join([f"pile {self.packing.pile.number}", *rival, *mode])

    def body(self) -> Iterable[Widget]:
        yield self._scene
        yield from self.captions()
        log = Panel(self._draw_log, "box log", "So far")
        log.set_class(bool(self.race.rival), "giant-only")
        aside = Vertical(*([self._theirs, log] if self.race.rival else [log]), classes="wide-only aside")
        yield Horizontal(self._loads, self._mine, aside, classes="deck")

    def captions(self) -> Iterable[Widget]:
        """What stands between the corridor and the boxes."""
        yield Panel(self._draw_words, "caption")
        if self.run.lair.ledger:
            yield Panel(self._draw_ledger, "caption")
        if self.run.lair.tale.scene == "idol":
            yield Panel(self._draw_forgone, "caption")

    def goals(self) -> list[str]:
        return [goal.describe() for goal in self.run.lair.tale.goals]

    def advice(self) -> str:
        """What a hint has told the player at this pile."""
        return self._hint

    def remark(self) -> str:
        """What the dragon says at this pile."""
        return dragon_remark(self.run, self.packing.pile)

    def step(self, move: Move) -> None:
        self.run.step(move)

    def on_mount(self) -> None:
        self.arrive()

    def on_unmount(self) -> None:
        self._searches.cancel()

    def save_work(self) -> None:
        self.services.history.save(self.race)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "hint" and not self.run.lair.ledger:
            return False
        return not self.run.finished or action in ("walk", "back", "help", "app.quit")

    # Moves

    @property
    def _kind(self) -> Pile:
        return self.packing.kinds[self.row]

    def _edited(self, said: str) -> None:
        self._said, self._typed = said, None
        self._scene.pack(self.packing.sack)

    def action_move(self, by: int) -> None:
        self.action_pick(self.row + by)

    def action_pick(self, row: int) -> None:
        self.row = max(0, min(row, len(self.packing.kinds) - 1))
        self._edited("")

    def action_load(self, index: int) -> None:
        if index < len(self.loads.sacks):
            self._edited(self.packing.choose(self.loads.sacks[index]))

    def action_next_load(self, by: int) -> None:
        loads = self.loads.sacks
        at = loads.index(self.packing.sack) if self.packing.sack in loads else min(-by, 0)
        self.action_load((at + by) % len(loads))

    def action_hint(self) -> None:
        self._edited("")
        self._hint = self.packing.hint(self.run)
        self.save_work()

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
        self._type(count * 10 + digit if going_on else digit)

    def action_erase(self) -> None:
        self._type((self.packing.sack.count(self._kind) if self._typed is None else self._typed) // 10)

    def _type(self, count: int) -> None:
        self._edited(self.packing.set_count(self._kind, count))
        self._typed = count

    def action_fit(self) -> None:
        self._edited(self.packing.fit(self._kind))

    def action_swap(self) -> None:
        self.row = 0
        self._edited(self.packing.swap())

    def action_drop(self) -> None:
        self._edited(self.packing.set_count(self._kind, 0))

    def action_undo(self) -> None:
        self._edited(self.packing.undo())

    def action_walk(self) -> None:
        if self.run.finished:
            return self.finish()
        try:
            self.step(self.packing.move())
        except IllegalMove as error:
            self._edited(f"{error} Pick a load, or choose a row and press f to trim it.")
            return
        self.save_work()
        self.start_packing()

    def start_packing(self) -> None:
        self._edited("")
        if self.run.pile:
            self.packing, self.row = Packing(self.run.sack, self.run.pile), 0
        self.arrive()

    def action_back(self) -> None:
        if self.run.turns:
            self.save_work()
        self.app.pop_screen()

    def arrive(self) -> None:
        run, rival = self.run, self.race.rival
        self._show_scene()
        self._hint = ""
        self._list_loads()
        if run.pile and self._no_choice:
            self.action_load(0)
        if rival and not self._rival_fault:
            advance = rival.advance if run.finished else partial(rival.advance, len(run.turns))
            self.jobs.submit(advance, self._rival_moved, self._rival_failed)
        else:
            self._rival_moved(None)

    def _show_scene(self) -> None:
        run, forgone = self.run, self._forgone_now().value
        piles = [turn.pile for turn in run.turns[-IN_SIGHT:]] + ([run.pile] if run.pile else [])
        rival = companion(self.race.rival.run, len(run.turns), behind=run) if self.race.rival else None
        self._scene.show(run.lair, piles, outside=run.finished, sack=self.packing.sack, forgone=forgone, rival=rival)

    def _forgone_now(self) -> Sack:
        return self._forgone.at(self.run, len(self.run.turns) + 1)

    @property
    def _ledger(self) -> Ledger | None:
        return self.run.lair.ledger and self.run.lair.ledger_at(self.packing.pile.number)

    @property
    def _no_choice(self) -> bool:
        """On a ledger every move is graded, and one with nothing to weigh up should not be lost to a hasty Enter."""
        ledger = self._ledger
        return bool(
            ledger and self.loads.sacks and (len(self.loads.sacks) == 1 or ledger.cards(self.packing.pile) == [None])
        )

    def _list_loads(self) -> None:
        """At once, from a short search; if that does not prove the richest, a longer one follows."""

        def listed(loads: Loads) -> None:
            self.loads = loads
            self._loads.redraw()

        search = partial(list_loads, self.packing.arrival, self.packing.pile, self._ledger)
        self._searches.cancel()
        listed(search(0))
        if not self.loads.proven:
            self._searches.submit(partial(search, min(5, self.services.time_limit)), listed)
        self._most_loads = max(self._most_loads, len(self.loads.sacks))
        self._most_kinds = max(self._most_kinds, min(12, len(self.packing.kinds)))
        self._sack_width = max(self._sack_width, sacks.editor_width(self.packing) + 4)
        self._size_boxes()

    def on_resize(self) -> None:
        self._size_boxes()

    def _size_boxes(self) -> None:
        if self.tall:
            rows = max(16 if self.app.size.height >= GIANT else 8, min(12, 2 * self._most_loads), self._most_kinds + 4)
        else:
            rows = max(5, self._most_kinds + 2)
        self.query_one(".deck").styles.max_height = 2 + max(rows, self._most_loads)
        self._mine.styles.min_width = min(self._sack_width, self.app.size.width - (70 if self.wide else 26))

    def _rival_failed(self, error: HobbitError) -> None:
        self._rival_fault = self._rival_fault or str(error)
        self.jobs.cancel()
        self._rival_moved(None)

    def _rival_moved(self, _: object) -> None:
        rival = self.race.rival
        if self.run.finished and self.is_active and (not rival or rival.run.finished or self._rival_fault):
            self.finish()
        else:
            self._show_scene()
            for panel in self.walk_children(Panel):
                if panel not in (self._loads, self._mine):  # these are slow to draw, and show nothing of the rival
                    panel.redraw()

    def finish(self) -> None:
        if self._rival_fault:
            self.services.tell(self._rival_fault)
        self.choose(Finish(self.race))

    def on_screen_resume(self) -> None:
        if self.run.finished:
            self._rival_moved(None)

    # Drawing

    def _draw_words(self, width: int, _: int) -> list[Text]:
        """As many lines at every pile, so that the corridor holds still."""
        run, pile, tale = self.run, self.packing.pile, self.run.lair.tale
        said = line((tale.story if pile.number == 1 and not isinstance(run.lair, Dragon) else "", "tale"))
        if run.finished:
            said = line(("You are out! Your rival is still thinking; Enter goes on without it.", "title"))
        elif self._said:
            said = line((self._said, "alarm"))
        elif self.advice():
            said = line((self.advice(), "rival"))
        elif pile.number <= len(tale.hints):
            said = line((tale.hints[pile.number - 1], "title"))
        elif remark := self.remark():
            said = line((remark, "bad"))
        facts = line((f"{describe_pile(pile)} {size_up(pile, run.lair.capacity)}", "faint"))
        filler = line((_MAKES if run.lair.ledger and pile.number == 1 else "", "faint"))
        words = [*wrap(said or facts, width, 2), filler][:2]
        if isinstance(run.lair, Dragon):
            if not run.turns:  # the rival has nothing to say yet, which leaves room for what the dragon is
                return [*[*wrap((tale.story, "tale"), width, 2), Text()][:2], *words]
            rival = self.race.rival and not self.wide
            return [*(self._rival_lines(width) if rival else [Text(), Text()]), *words]
        if not self.race.rival or self.wide:
            return words
        if tale.hints:
            return [*words, *self._rival_lines(width)]
        return words if said or not run.turns else self._rival_lines(width)

    def _rival_lines(self, width: int) -> list[Text]:
        """The rival in two lines, where there is no room for its box."""
        assert self.race.rival
        rival = self.race.rival.run
        shown = min(len(self.run.turns), len(rival.turns))
        if not (words := self._rival_words()):
            words = sacks.last_words(rival, shown)
            dated = line((f"At pile {shown}: ", "faint"), words)
            words = dated if len(wrap(line(describe_thief(rival), " ", dated), width)) <= 2 else words
        return sacks.strip(rival, shown, words, width, self.look)

    def _rival_words(self) -> Text | None:
        """What to show in place of the rival's own reason, if anything."""
        assert self.race.rival
        rival, walked = self.race.rival.run, len(self.run.turns)
        if self._rival_fault:
            return line((self._rival_fault, "bad"))
        if not walked:
            return line(("Moves when you walk on.", "faint"))
        if len(rival.turns) < walked:
            return line(
                (
                    "Already out of the lair." if rival.finished else f"Thinking at pile {len(rival.turns) + 1:,}…",
                    "faint",
                )
            )
        if self.run.lair.tale.mystery and self.race.mode == FIRST:
            return line(describe_move(rival, walked), (" Can you guess its rule?" if walked == 1 else "", "faint"))
        return None

    def _draw_ledger(self, width: int, _: int) -> list[Text]:
        ledger, roomy = self._ledger, self.tall
        assert ledger
        return draw_ledger(ledger, self.packing.pile, self.packing.sack, width, self.look, roomy=roomy)

    def _draw_forgone(self, width: int, _: int) -> list[Text]:
        return draw_forgone(self._forgone_now(), self.packing.sack, width, self.look)

    def _draw_loads(self, width: int, height: int) -> list[Text]:
        loads, pile = self.loads, self.packing.pile
        note = "" if loads.complete else "a spread of the loads" if loads.proven else "a richer load may exist"
        if self._no_choice and self.packing.sack == loads.sacks[0] != self.packing.arrival:
            note = "nothing to decide: packed for you"
        name, weight, value = pile.label if pile.name else f"Pile {pile.number}", show(pile.weight), show(pile.value)
        titles = (f"{name}: weighs {weight}, worth {value}", f"{name} {weight}→{value}", f"{weight}→{value}")
        self._loads.retitle(next((title for title in titles if line(title).cell_len <= width - 2), name), note)
        return draw_loads(loads.sacks, self.packing, width, height, self.look) if loads.sacks else []

    def _draw_mine(self, width: int, height: int) -> list[Text]:
        return sacks.editor(self.packing, self.row, width, height, self.look)

    def _draw_theirs(self, width: int, height: int) -> list[Text]:
        assert self.race.rival
        rival, walked = self.race.rival.run, len(self.run.turns)
        shown, own = min(walked, len(rival.turns)), "its own " if rival.lair.watches else ""
        self._theirs.retitle(describe_thief(rival), f"after {own}pile {shown}" if shown else "")
        return sacks.lane(rival, walked, width, height, self.look, self._rival_words())

    def _draw_log(self, width: int, height: int) -> list[Text]:
        goals = [line(("☆ ", "accent"), (goal, "faint")) for goal in self.goals()]
        turns = [
            spread(
                line((f"{turn.pile.number} ", "faint"), describe_move(self.run, turn.pile.number)),
                (show(turn.sack.value, 9), "accent"),
                width,
            )
            for turn in self.run.turns[-max(1, height - 4) :]
        ]
        return [*(text for goal in goals for text in wrap(goal, width, 1)), Text(), *turns]
