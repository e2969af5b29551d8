"""A class of scripted visitors against the real command and its board, on loopback. Linux only."""

import asyncio
import csv
import os
import re
import signal
from contextlib import AsyncExitStack
from pathlib import Path
from random import Random
from statistics import median
from time import perf_counter

from hobbit_tui import load_lair
from hobbit_tui.formats.replays import load_replay
from hobbit_tui.storage.folder import home
from tests.benchmarks.measure import p95, report
from tests.terminal import Terminal
from tests.web.visitors import Guest, children, is_running, until

VISITORS, JOINING_SECONDS, SIZE = 40, 10, (113, 26)
LAIR = "random-12:class"
THINKING = (1, 3)
"""Seconds between one visitor's keys."""


def _megabytes(pid):
    return int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[1]) / 1024


async def _answer(guest, key):
    """Seconds from a key to the first frame."""
    guest.heard.clear()
    started = perf_counter()
    await guest.press(key)
    await asyncio.wait_for(guest.heard.wait(), 30)
    return perf_counter() - started


async def _open(guest):
    await guest.connect(SIZE)
    await until(lambda: guest.screen.has_had(b"walk on"))


async def _class(board, address):
    piles, times, pids = len(load_lair(LAIR).piles), [], set()
    loop, started = asyncio.get_running_loop(), perf_counter()
    loop.add_reader(board.master, board.receive, 0)

    async def visit(guest, number):
        dice = Random(number)
        await asyncio.sleep(JOINING_SECONDS * number / VISITORS)
        await guest.join(f"Visitor {number}")
        await _open(guest)
        playing = perf_counter() - started
        for pile in range(piles):
            for key in ("down", "enter"):  # each lays the screen out anew, so these are among the slowest keys
                await asyncio.sleep(dice.uniform(*THINKING))
                times.append((perf_counter() - started, await _answer(guest, key)))
            if (number, pile) == (0, piles // 2):
                os.kill(next(pid for pid in children(board.process.pid) if _is_first(pid)), signal.SIGKILL)
                await guest.ending()
                await _open(guest)
        await until(lambda: guest.screen.has_had(b"of the best"))
        return playing

    async with AsyncExitStack() as stack:
        guests = [await stack.enter_async_context(Guest(address)) for _ in range(VISITORS)]
        playing = max(await asyncio.gather(*map(visit, guests, range(VISITORS))))
        pids.update(children(board.process.pid))
        peak, server = max(map(_megabytes, pids)), _megabytes(board.process.pid)
        loop.remove_reader(board.master)
        board.send("ctrl+c")
        await asyncio.to_thread(board.status)
    report(f"{VISITORS} join in {JOINING_SECONDS} s: all are playing (< 30 s)", f"{playing:.1f} s", playing < 30)
    for what, taken in (
        ("a key", [seconds for _, seconds in times]),
        ("a key while others are starting", [seconds for at, seconds in times if at < playing]),
    ):
        figure = f"{1000 * p95(taken):.0f} ms; median {1000 * median(taken):.0f} ms of {len(taken)}"
        report(f"{what}, 95th percentile (< 150 ms)", figure, p95(taken) < 0.15)
    report("the largest visitor (< 100 MB); the server", f"{peak:.0f} MB; {server:.0f} MB", peak < 100)
    report("processes left after Ctrl+C", left := sum(map(is_running, pids)), not left)


def _is_first(pid):
    return Path(f"/proc/{pid}/cwd").resolve().name == "1"


def serve():
    folder = home() / "results"
    with Terminal("serve", LAIR, "--port", 0, "--save", folder, size=(120, 36)) as board:
        board.wait_for("q quit")
        asyncio.run(_class(board, re.search(r"http://\S+", board.text)[0]))
    rows = list(csv.DictReader((folder / "results.csv").read_text("utf-8-sig").splitlines()))
    whole = [
        row for row in rows if row["replay"] and str(load_replay(folder / row["replay"]).runs[0].gain) == row["haul"]
    ]
    report("results saved, one game having been killed midway", f"{len(whole)} of {VISITORS}", len(whole) == VISITORS)


BENCHMARKS = (serve,)
