"""A run's result at a glance: its share in large figures, its stars, and what decided it."""

from rich.text import Text

from hobbit_tui.figures import show
from hobbit_tui.game.review import Review
from hobbit_tui.game.score import Score, describe_best
from hobbit_tui.ui.theme.look import Look
from hobbit_tui.ui.widgets.grades import grade_marks
from hobbit_tui.ui.widgets.lines import beside, line, link, wrap
from hobbit_tui.ui.widgets.tally import counting_up, landing_stars


def draw_verdict(
    score: Score, review: Review | None, progress: float, width: int, look: Look, *, roomy: bool
) -> list[Text]:
    """`progress` is how far the figures have counted up, from 0 to 1."""
    figure = counting_up(score.mine.show_share(), progress, look, width // 3, 5 if roomy else 3)
    left = figure[0].cell_len + 3
    words = [_headline(score, progress), _goals(score, width - left)]
    if score.account:
        words.append(line(grade_marks(score.account), "   ", (score.account.split, "faint")))
    words.append(link((review.summary, "bad" if review.costliest else "good"), "review") if review else Text())
    rows = [row for text in words for row in wrap(text, width - left, 2)]
    margin = [Text()] if roomy else []
    if len(rows) < len(figure):
        rows = [*margin, *rows]
    return [*margin, *beside(figure, left, rows), *margin]


def _headline(score: Score, progress: float) -> Text:
    gain = show(score.run.gain, 14)
    if score.best.proven:
        haul = f"{gain} of the best {show(score.best.value, 14)}."
    else:
        haul = f"{gain}. {describe_best(score.best)}."
    versus = (score.versus(), "good" if score.outcome == 1 else "rival")
    return line(landing_stars(score.stars, progress), "  ", (haul, "strong"), " ", versus)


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
