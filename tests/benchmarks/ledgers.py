import subprocess
import sys
from collections import Counter
from statistics import fmean

from hobbit_tui import generate, run
from hobbit_tui.lab.ledger_search import measures
from hobbit_tui.lab.ledger_search.halls_checks import REAL_ERROR, greed_gives_up, lead, most_loads, traits
from hobbit_tui.lairs.catalogue import catalogue
from hobbit_tui.ledger import DEALS, SHUFFLED
from hobbit_tui.ledger.habits import SKILLS
from hobbit_tui.strategies import Sage
from hobbit_tui.strategies.repack import richest_load
from tests.benchmarks.measure import report, timed

SEEDS = [f"held-out-{number}" for number in range(200)]
"""The search never sees a seed. Whoever picks ledgers after seeing the figures for these must take new ones."""


def _greeds_errors(lair):
    """At each pile that SAGE is dealt, the error of REPACK's load from SAGE's sack."""
    walked, outlook = run(lair, Sage), lair.ledger.outlook
    return [
        outlook(sack, pile) - outlook(richest_load(walked.sack_after(before), pile)[0], pile)
        for before, (pile, _, sack) in enumerate(walked.turns)
    ]


def _points(what, shares, least):
    figure = f"mean {100 * fmean(shares):.1f}, least {100 * float(min(shares)):.1f}"
    report(f"{what} (each ≥ {least})", figure, 100 * min(shares) >= least)


def ledgers():
    lairs = [generate(f"ledger:{seed}") for seed in SEEDS]
    leads, found = [lead(lair.ledger) for lair in lairs], [traits(lair.ledger) for lair in lairs]
    report("ledger: SAGE's mean lead on REPACK (≥ 8 points)", f"{100 * fmean(leads):.1f}", fmean(leads) >= 0.08)
    _points("ledger: SAGE's lead", leads, 4)
    report("ledger: SAGE's mean share", f"{fmean(lair.ledger.par for lair in lairs):.1%}")
    expected = float(sum(each.decisions for each in found) / sum(each.piles for each in found))
    report("ledger: real decisions, over all deals (≥ 30%)", f"{expected:.1%}", expected >= 0.3)
    real = [error > REAL_ERROR for lair in lairs for error in _greeds_errors(lair)]
    report("ledger: real decisions, as dealt (≥ 30%)", f"{fmean(real):.1%} of {len(real)} piles", fmean(real) >= 0.3)
    bosses = [generate(f"boss:{seed}").ledger for seed in SEEDS]
    _points("boss: SAGE's lead", [lead(ledger) for ledger in bosses], 8)
    _points("boss: what REPACK gives up as dealt", [greed_gives_up(ledger) for ledger in bosses], 8)


def crypts():
    for kind in ("crypt", "crypt-boss"):
        found = [generate(f"{kind}:{seed}").ledger for seed in SEEDS]
        leads = [measures.lead(ledger) for ledger in found]
        report(f"{kind}: mean lead on the best habit (≥ 5 points)", f"{100 * fmean(leads):.1f}", fmean(leads) >= 0.05)
        _points(f"{kind}: lead on the best habit", leads, 3)
        _points(f"{kind}: lead on the best skill", [measures.lead(ledger, SKILLS) for ledger in found], 2)
        report(f"{kind}: SAGE's mean share", f"{fmean(ledger.par for ledger in found):.1%}")
        depths = [measures.depth(ledger) for ledger in found]
        piles = sum(each.piles for each in depths)
        bounds = {"misled": (22, 100), "obvious": (0, 53), "one_load": (0, 25), "torn": (23, 100), "dead": (0, 22)}
        for name, (least, most) in bounds.items():
            percent = float(100 * sum(getattr(each, name) for each in depths) / piles)
            report(f"{kind}: {name} piles ({least} to {most}%)", f"{percent:.1f}%", least <= percent <= most)
        late = sum(each.late for each in depths) / sum(each.decisions for each in depths)
        report(f"{kind}: decisions from the third pile on", f"{float(late):.1%}")
    every = [entry.ledger(SHUFFLED) for entry in catalogue("crypt-shuffled")]
    bold, humble = fmean(map(measures.starts_boldly, every)), 1 - fmean(map(measures.heaviest_is_prize, every))
    report("crypt: starting empty is mostly wrong (≥ a third)", f"{bold:.0%}", 3 * bold >= 1)
    report("crypt: the heaviest pile is no prize (≥ a third)", f"{humble:.0%}", 3 * humble >= 1)


def catalogues():
    for deal in DEALS:
        entries = catalogue(deal)
        report(f"{deal}: ledgers", len(entries))
        for what, measure in {
            "dilemma": lambda entry: entry.dilemma,
            "piles": lambda entry: len(entry.piles),
            "piles that the door may cut off": lambda entry: len(entry.piles) - entry.safe,
            "capacity": lambda entry: entry.capacity,
            "most loads at a pile": lambda entry, deal=deal: most_loads(entry.ledger(deal).solved),
        }.items():
            counts = sorted(Counter(map(measure, entries)).items())
            report(f"  by {what}", ", ".join(f"{key}: {count}" for key, count in counts))


def opening():
    """Opening is finding the ledger and solving it. A new process has to read the catalogue too."""
    probe = (
        "import sys, time; from hobbit_tui import generate; started = time.perf_counter();"
        "generate(sys.argv[1]).ledger.par; print(time.perf_counter() - started)"
    )
    for kind in ("ledger", "boss", "crypt", "crypt-boss"):
        times = {code: timed(lambda code=code: generate(code).ledger.par)[0] for code in (f"{kind}:{s}" for s in SEEDS)}
        cold = float(subprocess.check_output([sys.executable, "-c", probe, max(times, key=times.get)]))
        figure = f"mean {fmean(times.values()) * 1000:.0f} ms; the slowest, in a new process, {cold * 1000:.0f} ms"
        report(f"{kind}: a code opens (< 100 ms)", figure, cold < 0.1)


BENCHMARKS = (ledgers, crypts, catalogues, opening)
