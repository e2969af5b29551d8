import subprocess
import sys
from time import perf_counter

MISSES = []


def report(what, figure, met=None):
    """`met` says whether the figure reaches its target, if it has one."""
    print(f"  {what:<58} {figure}{'' if met is None else '  ok' if met else '  MISSED'}", flush=True)
    if met is False:
        MISSES.append(what)


def timed(work, *args, **settings):
    started = perf_counter()
    result = work(*args, **settings)
    return perf_counter() - started, result


def p95(times):
    return sorted(times)[len(times) * 95 // 100]


def command(*args):
    """Seconds and peak megabytes of a whole `hobbit` command. Linux only."""
    probe = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss // 1024)"
    )
    seconds, peak = timed(
        subprocess.check_output, [sys.executable, "-c", probe, sys.executable, "-m", "hobbit_tui", *map(str, args)]
    )
    return seconds, int(peak)
