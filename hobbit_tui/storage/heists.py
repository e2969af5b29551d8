"""Heists in the history, kept as their files are: a seed and steps."""

import json
import sqlite3
from collections import defaultdict
from contextlib import suppress
from datetime import UTC, datetime
from typing import NamedTuple
from weakref import WeakKeyDictionary

from hobbit_tui.errors import BadFile, BadUsage, IllegalMove
from hobbit_tui.formats.files import fault
from hobbit_tui.formats.heists import encode_step, followed
from hobbit_tui.heist.halls.state import Halls
from hobbit_tui.heist.state import tidy_seed
from hobbit_tui.storage.database import Database
from hobbit_tui.text import quote

_UNDER_WAY, _FINISHED, _GIVEN_UP = 0, 1, 2
"""What the history's column "over" holds."""


class HeistEntry(NamedTuple):
    """A stored heist, without its steps."""

    id: int
    seed: str
    rank: int
    played: str
    lairs: int
    """Left behind."""
    state: int
    won: bool
    gold: int
    seen: bool = False
    """Whether the player was shown that seed and rank being played, before any try at it was over."""
    retried: bool = False
    """Whether another heist of that seed and rank was played before this one was over."""

    @property
    def over(self) -> bool:
        return self.state != _UNDER_WAY

    @property
    def given_up(self) -> bool:
        return self.state == _GIVEN_UP

    @property
    def repeat(self) -> bool:
        return self.seen or self.retried

    @property
    def counts(self) -> bool:
        """For the stats and the ranks: it is over, and was played without knowing the cards."""
        return self.over and not self.repeat


class _Saved(NamedTuple):
    """A heist's row, as it was last stored."""

    generation: int
    id: int
    state: int
    steps: str


class Heists:
    """Like the history that it is part of, it never raises over the state of the disk."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._saved: WeakKeyDictionary[Halls, _Saved] = WeakKeyDictionary()

    def entries(self) -> list[HeistEntry]:
        """The latest first."""
        return self._database.attempt(_entries, [])

    def counted(self) -> list[HeistEntry]:
        return [entry for entry in self.entries() if entry.counts]

    def start(self, seed: str, rank: int) -> Halls:
        """The heist of that seed and rank: where it was left if it is under way, since a second copy would spoil it."""
        with suppress(BadFile):  # a damaged one must not bar its seed for ever
            if left := self.latest(over=False, seed=seed, rank=rank):
                return left
        heist = Halls(seed, rank)
        heist.repeat = self._database.attempt(lambda db: _known(db, heist), False)
        return heist

    def resume(self, seed: str | None = None, rank: int | None = None) -> Halls:
        """The one left last, of that seed and rank where they are given. Raises BadFile if there is none."""
        if left := self.latest(over=False, seed=seed, rank=rank):
            return left
        if other := next((entry for entry in self.entries() if not entry.over), None):
            raise BadFile(
                f"There is no such heist to continue. The one left last is {quote(other.seed)}, at rank {other.rank}: "
                "for that, give --continue alone."
            )
        raise BadFile("There is no heist to continue.")

    def latest(self, *, over: bool, seed: str | None = None, rank: int | None = None) -> Halls | None:
        """Of that seed and rank, where they are given."""
        seed = seed and tidy_seed(seed)
        for entry in self.entries():
            if entry.over == over and seed in (None, entry.seed) and rank in (None, entry.rank):
                return self.load(entry)
        return None

    def reveal(self, heist: Halls) -> None:
        """Note that the player is being shown this heist's cards. A try that is already over keeps its standing."""
        query = (
            "INSERT OR IGNORE INTO seen SELECT ? "
            'WHERE NOT EXISTS (SELECT 1 FROM heists WHERE seed = ? AND rank = ? AND "over")'
        )
        facts = (_fingerprint(heist.seed, heist.rank), heist.seed, heist.rank)
        self._database.attempt(lambda db: db.execute(query, facts), None)

    def load(self, entry: HeistEntry) -> Halls:
        """Raises BadFile if it is damaged."""
        query = "SELECT steps FROM heists WHERE id = ?"
        if not (row := self._database.attempt(lambda db: db.execute(query, (entry.id,)).fetchone(), None)):
            raise BadFile(self._database.trouble or "That heist is gone.")
        try:
            heist = followed(Halls(entry.seed, entry.rank), json.loads(row[0]))
            if entry.given_up:
                heist.give_up()
        except (ValueError, TypeError, BadUsage, IllegalMove) as error:
            raise fault(self._database.path, f"heist {entry.id} is damaged: {error}") from error
        heist.repeat = entry.repeat
        self._saved[heist] = _Saved(self._database.generation, entry.id, entry.state, row[0])
        return heist

    def save(self, heist: Halls) -> None:
        """One that has not begun is not kept. One that is over learns whether another game has spoiled it meanwhile."""
        if not heist.steps:
            return
        if saved := self._database.attempt(lambda db: self._write(db, heist), None):
            self._saved[heist] = saved
            if heist.over and any(entry.repeat for entry in self.entries() if entry.id == saved.id):
                heist.repeat = True

    def _write(self, db: sqlite3.Connection, heist: Halls) -> _Saved:
        """If another game has carried this heist on or given it up, ours becomes a heist of its own."""
        state = _GIVEN_UP if heist.given_up else _FINISHED if heist.over else _UNDER_WAY
        steps = json.dumps([encode_step(step) for step in heist.steps])
        row = (datetime.now(UTC).isoformat(), len(heist.done), state, heist.won, heist.gold, steps)
        saved = self._saved.get(heist)
        if saved and saved.generation == self._database.generation:
            if (saved.state, saved.steps) == (state, steps):
                return saved
            update = (
                'UPDATE heists SET played = ?, lairs = ?, "over" = ?, won = ?, gold = ?, steps = ? '
                'WHERE id = ? AND "over" = ? AND steps = ?'
            )
            if db.execute(update, (*row, saved.id, saved.state, saved.steps)).rowcount:
                return saved._replace(state=state, steps=steps)
        insert = 'INSERT INTO heists (seed, rank, played, lairs, "over", won, gold, steps) VALUES (?,?,?,?,?,?,?,?)'
        number = db.execute(insert, (heist.seed, heist.rank, *row)).lastrowid
        assert number is not None
        return _Saved(self._database.generation, number, state, steps)


def _fingerprint(seed: str, rank: int) -> str:
    """How a heist is listed among the lairs that have been seen."""
    return f"heist {rank} {seed}"


def _seen(db: sqlite3.Connection, seed: str, rank: int) -> bool:
    return bool(db.execute("SELECT 1 FROM seen WHERE fingerprint = ?", (_fingerprint(seed, rank),)).fetchone())


def _known(db: sqlite3.Connection, heist: Halls) -> bool:
    tried = db.execute("SELECT 1 FROM heists WHERE seed = ? AND rank = ?", (heist.seed, heist.rank)).fetchone()
    return bool(tried) or _seen(db, heist.seed, heist.rank)


def _entries(db: sqlite3.Connection) -> list[HeistEntry]:
    tries: defaultdict[tuple[str, int], list[HeistEntry]] = defaultdict(list)
    for row in db.execute('SELECT id, seed, rank, played, lairs, "over", won, gold FROM heists ORDER BY id'):
        entry = HeistEntry(*row)
        tries[entry.seed, entry.rank].append(entry)
    entries = []
    for (seed, rank), (first, *later) in tries.items():
        seen = _seen(db, seed, rank)
        scouted = any(not first.over or each.played < first.played for each in later)
        entries.append(first._replace(seen=seen, retried=scouted))
        entries.extend(each._replace(seen=seen, retried=True) for each in later)
    return sorted(entries, key=lambda entry: entry.played, reverse=True)
