"""Walking a lair: the corridor, the loads to choose from, the player's sack, and the rival's."""

from collections.abc import Iterable
from functools import partial
from typing import ClassVar

from rich.text import Text
from textual.widget import Widget

from hobbit_tui.errors import HobbitError, IllegalMove
from hobbit_tui.figures import show
from hobbit_tui.game.forgone import Forgone
from hobbit_tui.game.loads import Loads
from hobbit_tui.game.race import FIRST, Race, describe_mode
from hobbit_tui.game.story import describe_move
from hobbit_tui.game.visit import is_nameless, visit_in
from hobbit_tui.ledger.hopes import SHOWN
from hobbit_tui.rules import Move, Sack
from hobbit_tui.ui.screens.choices import Finish
from hobbit_tui.ui.screens.play.packing import FINE_KEYS, LOAD_KEYS, PackingScreen
from hobbit_tui.ui.screens.play.words import draw_words, narration, rival_lines, rival_name, rival_words
from hobbit_tui.ui.screens.services import Services
from hobbit_tui.ui.theme.themed import GIANT
from hobbit_tui.ui.widgets import sacks
from hobbit_tui.ui.widgets.bars import MOST_SLOTS, badges, slot_cells
from hobbit_tui.ui.widgets.boxes import Horizontal, Vertical
from hobbit_tui.ui.widgets.cast import companion
from hobbit_tui.ui.widgets.forgone import draw_forgone
from hobbit_tui.ui.widgets.hopes import draw_hopes
from hobbit_tui.ui.widgets.jobs import Jobs
from hobbit_tui.ui.widgets.keys import HELP, QUIT, Keys, key
from hobbit_tui.ui.widgets.ledger import draw_ledger
from hobbit_tui.ui.widgets.lines import Part, line, spread, wrap
from hobbit_tui.ui.widgets.loads import draw_loads
from hobbit_tui.ui.widgets.panel import Panel
from hobbit_tui.ui.widgets.pouches import roll_of
from hobbit_tui.ui.widgets.relic_marks import changed_mark, marked_worth
from hobbit_tui.ui.widgets.scene import IN_SIGHT

_TRAITS = {"cursed": "† cursed", "single": "just one"}


class PlayScreen(PackingScreen):
    UNDER_WAY = True
    BINDINGS: ClassVar[Keys] = [
        *LOAD_KEYS,
        key("enter", "walk", "walk on", "Walk on. There is no way back."),
        key("i", "hint", "hint (no stars)", "Pack what SAGE would, and hear why. The run then earns no stars."),
        *FINE_KEYS,
        key("escape", "back", None, "Leave for now. The run is kept, and you can continue it."),
        HELP,
        QUIT,
    ]

    def __init__(self, services: Services, race: Race) -> None:
        super().__init__(services, visit_in(race))
        self.race, self.run = race, race.run
        self._loads = Panel(self._draw_loads, "box mine loads", wheel="next_load")
        self._mine = Panel(self._draw_mine, "box sack", "Your sack", wheel="scroll_count")
        self._hopes = Panel(self._draw_hopes, "box hopes", "Within reach")
        self._mine.display, self._hopes.display = False, self.visit.shows_hopes
        self._theirs = Panel(self._draw_theirs, "box theirs", rival_name(race))
        self._roll = roll_of(race.rival) if race.rival and not is_nameless(race) else None
        self._rival_fault = ""
        self._searches = Jobs(self, self.failed)
        """Apart from the rival's jobs, so that neither waits for the other."""
        self._forgone = Forgone()
        self._most_loads = self._most_kinds = self._sack_width = 0
        """The most that any pile so far has needed. The boxes never shrink, so the corridor seldom jumps."""

    def about(self) -> Iterable[str]:
        yield (
            "Carry out all the worth you can. A load is a way to pack what you hold and this pile, with no room to "
            "spare. They are listed richest first, and the richest is not always the wisest. The arrows or a digit "
            "bring out the fine changes: type a count for the chosen row, or click its − and +, or the sack's bar."
        )
        if self.run.lair.has_traits:
            yield (
                "† is cursed: once you walk on with it, it cannot be dropped, so there is a load for every count. "
                "×1 is single: the pile holds one item."
            )
        if self.visit.shows_hopes:
            yield (
                "“Within reach” lists the best sacks that the packed load can still become, and the cards that "
                "each needs. The door may come first, and you would still have to choose well."
            )
        if self.visit.ledger:
            yield (
                "The cards are the piles that may still come, with one item's weight→value. “Makes” is the most that "
                "your sack, as now packed, could be worth if that card came next. Your share is measured against the "
                "piles that you meet. A move gives up a point for each 1% by which it lowers what perfect play gets."
            )
        yield f"Stars: {'; '.join(self.goals())}."

    def heading(self) -> tuple[str, Part]:
        rival = []
        if self.race.rival:
            rival = [f"racing {'a rival' if is_nameless(self.race) else self.race.rival.run.name}"]
        mode = [describe_mode(self.race.mode, self.run.helped)] if self.race.mode != FIRST or self.run.helped else []
        return self.run.lair.tale.name, " · ".join([f"pile {self.packing.pile.number}", *rival, *mode])

    def body(self) -> Iterable[Widget]:
        yield self.scene
        yield from self.captions()
        log = Panel(self._draw_log, "box log", "So far")
        log.set_class(bool(self.race.rival), "giant-only")
        aside = Vertical(*([self._theirs, log] if self.race.rival else [log]), classes="wide-only aside")
        yield Horizontal(self._loads, self._hopes, self._mine, aside, classes="deck")

    def captions(self) -> Iterable[Widget]:
        """What stands between the corridor and the boxes."""
        yield Panel(self._draw_words, "caption")
        if self.visit.ledger:
            yield Panel(self._draw_ledger, "caption")
        if self.run.lair.tale.scene == "idol":
            yield Panel(self._draw_forgone, "caption")

    def goals(self) -> list[str]:
        return [goal.describe() for goal in self.run.lair.tale.goals]

    def advice(self) -> str:
        """What a hint has told the player at this pile."""
        return self.visit.advice

    def remark(self) -> str:
        """What the dragon says at this pile."""
        return self.visit.remark

    def pile_note(self, width: int) -> str:
        """What to add about this pile, in that much room under its loads."""
        return ""

    def rival_note(self) -> str:
        """What to say of the rival's last turn, before its own reason."""
        return ""

    @property
    def rival_always_shown(self) -> bool:
        """Whether a rival with no box has lines of its own, rather than sharing those of the narration."""
        return bool(self.run.lair.tale.hints)

    def step(self, move: Move) -> None:
        self.run.step(move)

    def on_mount(self) -> None:
        self.arrive()

    def on_unmount(self) -> None:
        self._searches.cancel()

    def save_work(self) -> None:
        self.services.history.save(self.race)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "hint" and not self.visit.ledger:
            return False
        return not self.run.finished or action in ("walk", "back", "help", "app.quit")

    def action_hint(self) -> None:
        self.edited("", fine=False)
        self.visit.hint()
        self.save_work()

    def action_walk(self) -> None:
        if self.run.finished:
            return self.finish()
        settled = self.settled
        try:
            self.step(self.packing.move())
        except IllegalMove as error:
            self.edited(f"{error} Pick a load, or choose a row and press f to trim it.")
            return
        while settled and self.run.pile:
            self.step(Move())
        self.save_work()
        self.start_packing()

    @property
    def settled(self) -> bool:
        """Whether Enter runs all the way to the door."""
        return self.visit.settled and self.packing.sack == self.packing.arrival

    def redraw(self) -> None:
        if self._mine.display != self.fine:
            self._mine.display = self.fine
            for box in (self._loads, self._hopes, self._mine):
                box.put_off()
            self._size_boxes()
        super().redraw()

    def start_packing(self) -> None:
        self.edited("")
        self.fine = False
        if self.run.pile:
            self.visit, self.row = visit_in(self.race), 0
        self.arrive()

    def action_back(self) -> None:
        if self.run.turns:
            self.save_work()
        self.app.pop_screen()

    def arrive(self) -> None:
        run, rival = self.run, self.race.rival
        self._show_scene()
        self._list_loads()
        if run.pile and self.visit.nothing_to_decide:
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
        self.scene.show(run.lair, piles, outside=run.finished, sack=self.packing.sack, forgone=forgone, rival=rival)
        self.scene.set_die(self._roll, thrown=not run.turns)

    def _forgone_now(self) -> Sack:
        return self._forgone.at(self.run, len(self.run.turns) + 1)

    def _list_loads(self) -> None:
        """At once, from a short search; if that does not prove the richest, a longer one follows."""

        def listed(loads: Loads) -> None:
            self.visit.loads = loads
            self._loads.redraw()

        self._searches.cancel()
        self.visit.loads = self.visit.find_loads(0)
        if not self.loads.proven:
            self._searches.submit(partial(self.visit.find_loads, self.services.time_limit), listed)
        self._most_loads = max(self._most_loads, len({*self.loads.sacks, self.packing.arrival}))
        self._most_kinds = max(self._most_kinds, min(12, len(self.packing.kinds)))
        self._sack_width = max(self._sack_width, sacks.editor_width(self.packing) + 4)
        self._size_boxes()

    def on_resize(self) -> None:
        self._size_boxes()

    def _size_boxes(self) -> None:
        self._hopes.display = self.visit.shows_hopes and not self.fine
        if self.tall:
            rows = max(16 if self.app.size.height >= GIANT else 8, min(12, 2 * self._most_loads), self._most_kinds + 4)
        else:
            rows = max(2 * SHOWN if self.visit.shows_hopes else 5, self._most_kinds + 2 if self.fine else 0)
        self.query_one(".deck").styles.max_height = 2 + max(rows, self._most_loads)
        if slot_cells(self.packing.arrival, MOST_SLOTS + 2):
            self._hopes.styles.min_width = max(26, int(self.packing.arrival.capacity) + 6)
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
                if panel not in (
                    self._loads,
                    self._hopes,
                    self._mine,
                ):  # these are slow to draw, and show nothing of the rival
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
        said = narration(self.visit, self.said, self.advice(), self.remark(), settled=self.settled)
        fault, note = self._rival_fault, self.rival_note()
        rival = None if self.wide else rival_lines(self.race, fault, note, width, self.look, self._roll)
        return draw_words(self.visit, said, rival, width, both=self.rival_always_shown)

    def _draw_ledger(self, width: int, _: int) -> list[Text]:
        assert self.visit.ledger
        return draw_ledger(self.visit.ledger, self.visit.pile, self.packing.sack, width, self.look, roomy=self.tall)

    def _draw_forgone(self, width: int, _: int) -> list[Text]:
        return draw_forgone(self._forgone_now(), self.packing.sack, width, self.look)

    def _draw_loads(self, width: int, height: int) -> list[Text]:
        loads, pile, ledger = self.loads, self.packing.pile, self.visit.ledger
        note = "" if loads.complete else "a spread of the loads" if loads.proven else "a richer load may exist"
        if self.visit.nothing_to_decide and self.packing.sack == loads.sacks[0] != self.packing.arrival:
            note = "packed for you" if self.visit.has_tools else "nothing to decide: packed for you"
        if about := self.pile_note(width - 2):
            note = f"{about} · {note}" if note and len(about + note) + 3 <= width - 2 else about
        name, weight, value = pile.label if pile.name else f"Pile {pile.number}", show(pile.weight), show(pile.value)
        told = "".join(f", {_TRAITS[trait]}" for trait in pile.traits)
        if pile.traits and self.run.lair.tale.hints:  # they explain the mark, and the lesson names it
            told = f" {badges(pile).plain}"
        changed = changed_mark(pile, ledger).plain
        told += changed and f" {changed}"
        brief = f"{weight}→{value}{badges(pile).plain}{changed}"
        titles = (
            f"{name}: weighs {weight}, worth {value}{told}",
            f"{name} {weight}→{value}{told}",
            f"{name} {brief}",
            brief,
        )
        self._loads.retitle(next((title for title in titles if line(title).cell_len <= width - 2), name), note)
        if not loads.sacks:
            return []
        return draw_loads(loads.sacks, self.packing, ledger, width, height, self.look, as_is=not self.fine)

    def _draw_hopes(self, width: int, height: int) -> list[Text]:
        ledger = self.visit.ledger
        return draw_hopes(ledger, self.packing.sack, self.visit.pile, width, height, self.look) if ledger else []

    def _draw_mine(self, width: int, height: int) -> list[Text]:
        return sacks.editor(self.packing, self.row, width, height, self.look, self.visit.ledger)

    def _draw_theirs(self, width: int, height: int) -> list[Text]:
        assert self.race.rival
        rival, walked = self.race.rival.run, len(self.run.turns)
        shown, own = min(walked, len(rival.turns)), "its own " if rival.lair.watches else ""
        self._theirs.retitle(rival_name(self.race), f"after {own}pile {shown}" if shown else "")
        words = rival_words(self.race, self._rival_fault) or sacks.last_words(rival, shown, self.rival_note())
        return sacks.lane(rival, walked, width, height, self.look, words, self._roll)

    def _draw_log(self, width: int, height: int) -> list[Text]:
        goals = [line(("☆ ", "accent"), (goal, "faint")) for goal in self.goals()]
        turns = [
            spread(
                line((f"{turn.pile.number} ", "faint"), describe_move(self.run, turn.pile.number)),
                marked_worth(turn.sack, self.visit.ledger, 9, "accent"),
                width,
            )
            for turn in self.run.turns[-max(1, height - 4) :]
        ]
        gap = [Text()] if goals else []
        return [*(text for goal in goals for text in wrap(goal, width, 1)), *gap, *turns]
