"""Commands for trying ideas: arena and hunt."""

from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from time import monotonic
from typing import TYPE_CHECKING, Any

import click

from hobbit_tui.cli import options
from hobbit_tui.cli.headless import check_free, force_option
from hobbit_tui.cli.move_time import limit_moves, move_time_option
from hobbit_tui.cli.output import progress_bar, say, say_json, table, warn
from hobbit_tui.cli.sources import reveal
from hobbit_tui.errors import BadUsage, HobbitError, StrategyError, TooSlow
from hobbit_tui.figures import decimal, json_ratio, show, show_ratio, show_share
from hobbit_tui.game.seeded import GRADES, LEDGER_KINDS, MOST_PILES
from hobbit_tui.solver import Cancelled
from hobbit_tui.storage.levels import free_path, save_level
from hobbit_tui.strategies import Strategy, load_apart, strategy_source
from hobbit_tui.strategies.patience import LOAD_TIME, cancelled_after
from hobbit_tui.strategies.registry import distinct_names, own_name
from hobbit_tui.text import clean, plural

if TYPE_CHECKING:
    from hobbit_tui.lab.arena import Outcome

_FAMILIES = (*GRADES, *LEDGER_KINDS, "dragons")
_BARS = " ▁▂▃▄▅▆▇█"


@click.command()
@options.strategy_option("thieves", multiple=True, help="Repeat for each. [default: simple, randchoice, focus, repack]")
@click.option(
    "-f",
    "--family",
    "families",
    multiple=True,
    type=click.Choice(_FAMILIES, case_sensitive=False),
    help="Repeat for each. [default: normal, random, uniform, even, dragons; with SAGE, ledger and boss]",
)
@click.option("-n", "--lairs", type=click.IntRange(1), default=500, show_default=True, help="Lairs of each family.")
@click.option("--piles", type=click.IntRange(1, MOST_PILES), help="Piles in each lair, in place of a random number.")
@click.option("--seed", type=int, default=0, show_default=True, help="Which lairs to draw.")
@click.option("-j", "--workers", type=click.IntRange(1, 61), help="Processes to use. [default: one per core]")
@options.json_option
@click.option("--csv", "as_csv", is_flag=True, help="Print CSV.")
@move_time_option
def arena(
    thieves: tuple[str, ...],
    families: tuple[str, ...],
    lairs: int,
    piles: int | None,
    seed: int,
    workers: int | None,
    as_json: bool,
    as_csv: bool,
) -> None:
    """Play a tournament over many seeded lairs and the dragons.

    Graded families (easy, normal, hard, proportional) are picked to hurt FOCUS and REPACK; random, uniform and
    even are taken as they fall. Ctrl+C reports what is done.
    """
    from hobbit_tui.lab.arena import STRIKES, Plan, tournament
    from hobbit_tui.storage.sheets import sheet_text

    if as_json and as_csv:
        raise BadUsage("Choose one of --json and --csv.")
    limit_moves()
    strategies, left_out = _entrants(thieves or ("simple", "randchoice", "focus", "repack"))
    chosen = _families(families, strategies)
    plan = Plan(tuple(map(strategy_source, strategies)), chosen, lairs, seed, piles)
    with progress_bar("Racing", sum(map(plan.size, chosen))) as update:
        outcome = tournament(plan, workers, lambda done: update(advance=done))
    names = distinct_names(strategies)
    for tallies in outcome.tallies.values():
        for strategy, name, tally in zip(strategies, names, tallies, strict=True):
            tally.first_error = tally.first_error.replace(f": {own_name(strategy)} failed", f": {name} failed", 1)
    rows = _arena_rows(outcome, names)
    if as_json:
        say_json({"seed": seed, "complete": outcome.complete, "results": rows})
    elif as_csv:
        keys = [key for key in rows[0] if key != "histogram"] if rows else []
        click.echo(sheet_text([keys, *([row[key] for key in keys] for row in rows)]), nl=False)
    else:
        say(_arena_text(outcome, names))
    for row in rows:
        warn(row["first_error"] and f"{row['first_error']} (failed in {plural(row['errors'], 'lair')})")
    for at, name in enumerate(names):
        if sum(tallies[at].late for tallies in outcome.tallies.values()) >= STRIKES:
            warn(f"{name} ran out of time in {STRIKES} lairs and was asked no more. --move-time sets the limit.")
    warn("" if outcome.complete else "Stopped early: these are the lairs that were done.")
    if left_out:
        raise StrategyError(f"Left out for not loading: {', '.join(left_out)}")


def _entrants(names: tuple[str, ...]) -> tuple[list[type[Strategy]], list[str]]:
    """The strategies that load, and the names of the rest: one broken file does not call off the tournament."""
    strategies, left_out = [], []
    for name in names:
        try:
            strategies.append(load_apart(name))
        except StrategyError as error:
            left_out.append(name)
            if len(left_out) == len(names):
                raise
            warn(str(error))
    return list(dict.fromkeys(strategies)), left_out


def _families(asked: tuple[str, ...], strategies: list[type[Strategy]]) -> tuple[str, ...]:
    reader = next((strategy for strategy in strategies if strategy.needs_ledger), None)
    usual = tuple(LEDGER_KINDS) if reader else ("normal", "random", "uniform", "even", "dragons")
    if reader and (blind := [family for family in asked if family not in LEDGER_KINDS]):
        raise BadUsage(f"{reader.name} needs a ledger, and the family {blind[0]} has none. Use -f ledger or -f boss.")
    return tuple(dict.fromkeys(asked or usual))


def _arena_rows(outcome: "Outcome", names: list[str]) -> list[dict[str, Any]]:
    return [
        {
            "family": family,
            "strategy": name,
            "lairs": tally.lairs,
            "mean_share": round(float(tally.mean), 9),
            "margin_95": None if family == "dragons" else round(tally.margin, 9),
            "worst_ratio": json_ratio(tally.worst_ratio),
            "worst_lair": tally.worst_code,
            "wins": tally.wins,
            "errors": tally.errors,
            "first_error": clean(tally.first_error),
            "histogram": tally.histogram,
        }
        for family, tallies in outcome.tallies.items()
        for name, tally in zip(names, tallies, strict=True)
    ]


def _arena_text(outcome: "Outcome", names: list[str]) -> Iterator[str]:
    from hobbit_tui.lab.arena import BINS

    rows = []
    for family, tallies in outcome.tallies.items():
        rows.append((f"{family} ({tallies[0].lairs:,})", "mean", "±95%", "wins", "shares", "worst", "lair"))
        for name, tally in sorted(zip(names, tallies, strict=True), key=lambda pair: -pair[1].mean):
            margin = "" if family == "dragons" else f"{100 * tally.margin:.2f}"
            bars = "".join(_BARS[-(-count * 8 // max(tally.histogram))] for count in tally.histogram)
            worst = (show_ratio(tally.worst_ratio), tally.worst_code)
            rows.append((f"  {name}", show_share(tally.mean), margin, f"{tally.wins:,}", f"│{bars}│", *worst))
        rows.append(("",) * 7)
    yield from table(rows, right=(1, 2, 3, 5))
    yield f"Shares: how many runs fell below {', '.join(map(str, BINS))}%, then how many were perfect."
    yield "A tie is a win for each. To meet a worst lair: hobbit watch LAIR -s NAME"


@click.command()
@options.strategy_option("thief", required=True)
@click.option(
    "--seconds", type=float, default=30, show_default=True, callback=options.seconds, help="How long to search."
)
@click.option("--tries", type=click.IntRange(1), help="Stop after this many lairs, for a search that can be repeated.")
@click.option("--proportional", is_flag=True, help="Only lairs where every item is worth its weight.")
@click.option("--seed", type=int, default=0, show_default=True, help="Where the search starts.")
@click.option(
    "-o", "--output", type=options.FILE, metavar="FILE", help="The level file. [default: a new one among your levels]"
)
@force_option
@options.json_option
@move_time_option
def hunt(
    thief: str,
    seconds: float,
    tries: int | None,
    proportional: bool,
    seed: int,
    output: Path | None,
    force: bool,
    as_json: bool,
) -> None:
    """Search for a strategy's worst lair, and save it as a level."""
    from hobbit_tui.game.score import describe_guarantee
    from hobbit_tui.lab import hunt as hunting
    from hobbit_tui.storage.records import encode_pile

    check_free(output, force)
    started = monotonic()
    try:
        with cancelled_after(max(seconds, LOAD_TIME)):
            strategy = load_apart(thief)
    except Cancelled as stop:
        raise TooSlow(f"The hunt is over, and {thief} never answered: {str(stop) or 'it is still loading'}.") from None
    seconds = max(0, seconds - (monotonic() - started))
    with progress_bar("Hunting", seconds) as update:

        def progress(elapsed: float, record: Fraction | None) -> None:
            update(completed=elapsed, description=f"Worst ratio so far {show_ratio(record, 5)}")

        lair, found, tried = hunting.hunt(
            strategy, seconds, proportional=proportional, seed=seed, tries=tries, progress=progress, warn=warn
        )
    reveal(lair)
    path, failure = output or free_path(lair.tale.name), None
    try:
        save_level(lair, path)
    except HobbitError as error:  # the find is still worth printing
        failure = error
    if as_json:
        figures = {"ratio": json_ratio(found.forced), "gain": str(found.gain), "optimum": str(found.best.value)}
        level = {"capacity": str(lair.capacity), "piles": [encode_pile(pile) for pile in lair.piles]}
        say_json(
            {"strategy": strategy.name, **figures, **level, "tried": tried, "file": None if failure else str(path)}
        )
    else:
        average = " on average" if len(found.runs) > 1 else ""
        say(
            f"Ratio {show_ratio(found.forced, 5)}: {strategy.name} gets {show(found.gain)}{average} "
            f"where the best is {show(found.best.value)}."
        )
        say(
            f"Guarantee: {describe_guarantee(strategy, lair) or 'none declared'}. "
            f"Lairs tried: {tried:,}. Capacity {show(lair.capacity)}:"
        )
        rows = [
            (str(pile.number), show(pile.weight), show(pile.value), decimal(Fraction(pile.weight, lair.capacity), 4))
            for pile in lair.piles
        ]
        say(table([("pile", "weight", "value", "of the sack"), *rows], right=range(4)))
        say([] if failure else f"Saved as {clean(str(path))}")
    if failure:
        raise failure


COMMANDS = (arena, hunt)
