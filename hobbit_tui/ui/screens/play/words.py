"""What is said under the corridor while a person plays: by the tale, the dragon and the rival."""

from rich.text import Text

from hobbit_tui.game.race import Race
from hobbit_tui.game.story import describe_move, describe_thief
from hobbit_tui.game.visit import Visit, is_nameless, is_secret
from hobbit_tui.ui.theme.look import Look
from hobbit_tui.ui.widgets import sacks
from hobbit_tui.ui.widgets.bars import CURSE
from hobbit_tui.ui.widgets.lines import line, wrap
from hobbit_tui.ui.widgets.pouches import Roll

_MAKES = "A card “makes” the most that your sack could be worth if that card came next."


def narration(visit: Visit, complaint: str, advice: str, remark: str, *, settled: bool) -> Text:
    """The most pressing thing that there is to say at this pile, if anything."""
    hints = visit.run.lair.tale.hints
    if visit.run.finished:
        return line(("You are out! Your rival is still thinking; Enter goes on without it.", "title"))
    if complaint:
        return line((complaint, "alarm"))
    if advice:
        return line((advice, "rival"))
    if visit.pile.number <= len(hints):
        return line((hints[visit.pile.number - 1], "title"))
    if settled:
        return line(("No card left can add to your sack. Enter runs to the door.", "title"))
    if visit.commitment:
        return line(CURSE, " ", (visit.commitment, "curse"))
    return line((remark, "bad"))


def draw_words(visit: Visit, said: Text, rival: list[Text] | None, width: int, *, both: bool) -> list[Text]:
    """As many lines at every pile, so that the corridor holds still.

    `rival` is for when it has no box. It gives way to what is said, unless there is room for `both`.
    """
    tale, first = visit.run.lair.tale, visit.pile.number == 1
    facts = line((visit.facts, "faint"))
    if visit.run.lair.planned:  # a dragon speaks at every pile, so its story takes the rival's lines at the first
        above = rival if visit.run.turns else wrap((tale.story, "tale"), width, 2)
        return [*_two_lines(above or []), *_two_lines(wrap(said or facts, width, 2))]
    if first and not said:
        said = line((tale.story, "tale"))
    words = wrap(said or facts, width, 2)
    if first and visit.ledger:
        words.append(line((_MAKES, "faint")))
    words = _two_lines(words)
    if rival is None:
        return words
    if both:
        return [*words, *rival]
    return words if said or not visit.run.turns else rival


def _two_lines(lines: list[Text]) -> list[Text]:
    return [*lines, Text(), Text()][:2]


def rival_name(race: Race) -> str:
    if not race.rival:
        return ""
    return "Rival" if is_nameless(race) else describe_thief(race.rival.run)


def rival_lines(race: Race, fault: str, note: str, width: int, look: Look, roll: Roll | None) -> list[Text] | None:
    """The rival in two lines, if there is one."""
    if not race.rival:
        return None
    rival = race.rival.run
    shown = min(len(race.run.turns), len(rival.turns))
    if not (words := rival_words(race, fault)):
        words = sacks.last_words(rival, shown, note)
        dated = line((f"At pile {shown}: ", "faint"), words)
        if len(wrap(line(rival_name(race), " ", dated), width)) <= 2:
            words = dated
    return sacks.strip(rival, rival_name(race), shown, words, width, look, roll)


def rival_words(race: Race, fault: str) -> Text | None:
    """What to show in place of the rival's own reason, if anything."""
    assert race.rival
    rival, walked = race.rival.run, len(race.run.turns)
    if fault:
        return line((fault, "bad"))
    if not walked:
        return line(("Moves when you walk on.", "faint"))
    if rival.finished and len(rival.turns) < walked:
        return line(("Already out of the lair.", "faint"))
    if len(rival.turns) < walked:
        return line((f"Thinking at pile {len(rival.turns) + 1:,}…", "faint"))
    if is_secret(race):
        return line(describe_move(rival, walked), (" Can you guess its rule?" if walked == 1 else "", "faint"))
    return None
