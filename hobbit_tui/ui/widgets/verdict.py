"""A run's result at a glance: a large figure, its stars, and what decided it.

The figure is the share, but on a ledger it is the skill: there the share is largely the cards' doing.
"""

from collections.abc import Sequence

from rich.text import Text

from hobbit_tui.figures import show, show_points, show_share
from hobbit_tui.game.decisions import Account
from hobbit_tui.game.review import Review
from hobbit_tui.game.score import Score, describe_best
from hobbit_tui.ui.theme.look import Look
from hobbit_tui.ui.widgets.grades import grade_marks
from hobbit_tui.ui.widgets.lines import beside, line, link, wrap
from hobbit_tui.ui.widgets.tally import counting_up, landing_stars

_GAP = 3
_LEAST_FOR_WORDS = 40


def draw_verdict(
    score: Score, review: Review | None, progress: float, width: int, look: Look, *, roomy: bool
) -> list[Text]:
    """`progress` is how far the figures have counted up, from 0 to 1."""
    stars, margin = landing_stars(score.stars, progress), [Text()] if roomy else []
    versus = (score.versus(), "good" if score.outcome == 1 else "rival")
    if account := score.account:
        figure = skill_figure(account, progress, width, look, roomy=roomy)
        words = [line(stars, "  ", skill_words(account)), marks_words(account), _goals(score, _room(figure, width))]
        haul = f"{_haul(score)}, {score.mine.show_share()}."
        below = wrap(line(luck_words(account, haul), " ", versus), width, 2)
    else:
        figure = counting_up(score.mine.show_share(), progress, look, width // 3, 5 if roomy else 3)
        words = [line(stars, "  ", (f"{_haul(score)}.", "strong"), " ", versus), _goals(score, _room(figure, width))]
        words.append(link((review.summary, "bad" if review.costliest else "good"), "review") if review else Text())
        below = []
    return [*margin, *captioned(figure, words, width), *below, *margin]


def skill_figure(account: Account, progress: float, width: int, look: Look, *, roomy: bool) -> list[Text]:
    figure = show_points(-account.error) if account.error else "FLAWLESS"
    return counting_up(figure, progress, look, width - _LEAST_FOR_WORDS, 5 if roomy else 3)


def skill_words(account: Account) -> Text:
    return link((account.skill, "strong" if account.error else "good"), "review")


def marks_words(account: Account) -> Text:
    charms = f", charms {show_points(account.boost, signed=True)}" if account.boost else ""
    return line(grade_marks(account), "   ", (f"Par {show_share(account.par)}{charms}", "faint"))


def luck_words(account: Account, haul: str) -> Text:
    """What the cards did, and the haul that came of it all."""
    return line(f"{account.fortune} {haul}".lstrip())


def captioned(figure: list[Text], words: Sequence[Text], width: int) -> list[Text]:
    """A large figure with the words beside it."""
    rows = [row for text in words for row in wrap(text, _room(figure, width), 2)]
    above = [Text()] * ((len(figure) - len(rows)) // 2)
    return beside(figure, figure[0].cell_len + _GAP, [*above, *rows])


def _room(figure: list[Text], width: int) -> int:
    return width - figure[0].cell_len - _GAP


def _haul(score: Score) -> str:
    gain = show(score.run.gain, 14)
    if score.best.proven:
        return f"{gain} of the best {show(score.best.value, 14)}"
    return f"{gain}. {describe_best(score.best)}"


def _goals(score: Score, width: int) -> Text:
    """All three if they fit, and otherwise the next."""
    if score.run.helped or score.run.taken_over:
        return line((f"A {'helped run' if score.run.helped else 'run taken over'} earns no stars.", "faint"))
    goals = Text()
    for goal, met in score.goals:
        mark = ("✓ ", "good") if met else ("✗ ", "faint")
        goals.append(line(mark, (goal.describe(), "ink" if met else "faint"), "  "))
    if goals.cell_len <= width + 2:
        return goals
    if missed := next((goal for goal, met in score.goals if not met), None):
        return line((f"For the next star: {missed.describe()}.", "faint"))
    return line((f"{score.mine.name} met all three goals.", "faint"))
