"""The ratio that a lair forces on a strategy, on a scale marked with the strategy's proven limit."""

from fractions import Fraction

from rich.text import Text

from hobbit_tui.figures import show, show_ratio
from hobbit_tui.lab.workshop import Trial
from hobbit_tui.strategies import Strategy
from hobbit_tui.ui.lines import fit, line


def gauge(trial: Trial | None, strategy: type[Strategy], proportional: bool, width: int) -> list[Text]:
    """The scale runs from 1 to 2."""
    forced = trial.forced if trial else Fraction(1)
    limit = strategy.guarantee(proportional)

    def cell(ratio: Fraction | None) -> int:
        return width if ratio is None else min(width, (ratio - 1) * width // 1)

    cells = [("█", "bad")] * cell(forced) + [("░", "edge")] * (width - cell(forced))
    scale = line(fit(("1", "faint"), width - 1), ("2", "faint"))
    if limit:
        at = min(cell(limit.ratio), width - 1)
        cells[at] = ("┃", "title")
        words = f"proven limit {limit.label}{' while proportional' * limit.proportional_only} ▲"
        start = at + 1 - len(words)
        if start < 2:
            words, start = f"▲ {words[:-2]}", at
        scale = fit(line(scale[:start], (words, "accent"), scale[start + len(words) :]), width)
    else:
        scale = line(("1", "faint"), fit(("no proven limit in this lair", "faint"), width - 2, "^"), ("2", "faint"))
    hauls = ""
    if trial:
        average = " on average" if len(trial.runs) > 1 else ""
        best = "the best is" if trial.best.proven else "best found, unproven:"
        hauls = f"{strategy.name} gets {show(trial.gain, 11)}{average}; {best} {show(trial.best.value, 11)}"
    figure = line("Ratio forced ", (show_ratio(forced, 5) if trial else "…", "title"))
    return [line(figure, fit((hauls, "faint"), width - figure.cell_len, ">")), line(*cells), scale]
