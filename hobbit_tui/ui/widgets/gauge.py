"""The ratio that a lair forces on a strategy, on a scale marked with the strategy's proven limit."""

from fractions import Fraction

from rich.text import Text

from hobbit_tui.figures import show, show_points, show_ratio, show_share
from hobbit_tui.lab.workshop import Odds, Trial
from hobbit_tui.strategies import Guarantee, Split, Strategy
from hobbit_tui.ui.widgets.lines import fit, line


def odds_gauge(odds: Odds | None, strategy: type[Strategy], dragon: bool, width: int) -> list[Text]:
    """For a ledger: the strategy's share beside SAGE's, on a scale from nothing to the best haul."""
    if not odds:
        return [line("SAGE's lead ", ("…", "title"))]
    lead = line("SAGE's lead ", (show_points(odds.par - odds.share), "title"), " points")
    lines = [
        line(lead, fit(("at worst" if dragon else "on average, over every deal", "faint"), width - lead.cell_len, ">"))
    ]
    for name, share, role in (("SAGE", odds.par, "good"), (strategy.name, odds.share, "rival")):
        length = width - 22
        filled = share * length // 1
        drawn = line(("▆" * filled, role), ("·" * (length - filled), "edge"))
        lines.append(line(fit(name, 15), drawn, fit(show_share(share), 7, ">")))
    return lines


def gauge(trial: Trial | None, strategy: type[Strategy], limit: Guarantee | None, width: int) -> list[Text]:
    """The scale runs from 1 to 2."""
    forced = trial.forced if trial else Fraction(1)

    def cell(ratio: Fraction | None) -> int:
        return width if ratio is None else min(width, (ratio - 1) * width // 1)

    cells = [("█", "bad")] * cell(forced) + [("░", "edge")] * (width - cell(forced))
    scale = line(fit(("1", "faint"), width - 1), ("2", "faint"))
    if limit:
        at = min(cell(limit.ratio), width - 1)
        cells[at] = ("┃", "title")
        claim = "our proof, not peer reviewed:" if issubclass(strategy, Split) else "proven limit"
        words = f"{claim} {limit.label}{' while proportional' * limit.proportional_only} ▲"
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
