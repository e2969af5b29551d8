"""Heists in the history, kept as their files are: a map, a seed and steps."""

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
from hobbit_tui.game.loop import HUMAN
from hobbit_tui.heist.crypt.state import Crypt
from hobbit_tui.heist.halls.state import Halls
from hobbit_tui.heist.maps import map_called
from hobbit_tui.heist.state import AnyHeist, tidy_seed
from hobbit_tui.storage.database import Database
from hobbit_tui.text import quote

_UNDER_WAY, _FINISHED, _GIVEN_UP = 0, 1, 2
"""What the history's column "over" holds."""
_TRIES = "SELECT 1 FROM heists WHERE map = ? AND seed = ? AND rank = ?"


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
    """The score, which in the crypt is the wax left."""
    map: str = Halls.MAP
    cleared: int = 0
    """The lairs left with a candle still burning."""
    seen: bool = False
    """Whether the player was shown that map, seed and rank being played, before any try at it was over."""
    retried: bool = False
    """Whether another heist of that map, seed and rank was played before this one was over."""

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


class _Deal(NamedTuple):
    """What fixes a heist's cards. Tries at one deal spoil each other, and no others."""

    map: str
    seed: str
    rank: int

    @classmethod
    def of(cls, heist: AnyHeist) -> "_Deal":
        return cls(heist.MAP, heist.seed, heist.rank)

    @property
    def fingerprint(self) -> str:
        """How it is listed among the lairs that have been seen."""
        return f"{'heist' if self.map == Halls.MAP else self.map} {self.rank} {self.seed}"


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
        self._saved: WeakKeyDictionary[AnyHeist, _Saved] = WeakKeyDictionary()

    def entries(self) -> list[HeistEntry]:
        """The latest first."""
        return self._database.attempt(_entries, [])

    def counted(self) -> list[HeistEntry]:
        return [entry for entry in self.entries() if entry.counts]

    def relics_found(self) -> set[str]:
        """The keys of all that the player has ever picked up."""
        return self._database.attempt(lambda db: {key for (key,) in db.execute("SELECT key FROM relics")}, set[str]())

    def start(self, seed: str, rank: int, on: str = Halls.MAP) -> AnyHeist:
        """That heist: where it was left if it is under way, since a second copy would spoil it."""
        with suppress(BadFile):  # a damaged one must not bar its seed for ever
            if left := self.latest(over=False, seed=seed, rank=rank, on=on):
                return left
        heist = map_called(on)(seed, rank)
        heist.repeat = self._database.attempt(lambda db: _known(db, _Deal.of(heist)), False)
        return heist

    def resume(self, seed: str | None = None, rank: int | None = None, on: str | None = None) -> AnyHeist:
        """The one left last, of that seed, rank and map where they are given. Raises BadFile if there is none."""
        if left := self.latest(over=False, seed=seed, rank=rank, on=on):
            return left
        if other := next((entry for entry in self.entries() if not entry.over), None):
            where = "" if other.map == Halls.MAP == (on or Halls.MAP) else f" in the {other.map}"
            raise BadFile(
                f"There is no such heist to continue. The one left last is {quote(other.seed)}, "
                f"at rank {other.rank}{where}: for that, give --continue alone."
            )
        raise BadFile("There is no heist to continue.")

    def latest(
        self, *, over: bool, seed: str | None = None, rank: int | None = None, on: str | None = None
    ) -> AnyHeist | None:
        """Of that seed, rank and map, where they are given."""
        seed = seed and tidy_seed(seed)
        for entry in self.entries():
            wanted = seed in (None, entry.seed) and rank in (None, entry.rank) and on in (None, entry.map)
            if wanted and entry.over == over:
                return self.load(entry)
        return None

    def reveal(self, heist: AnyHeist) -> None:
        """Note that the player is being shown this heist's cards. A try that is already over keeps its standing."""
        query, deal = f'INSERT OR IGNORE INTO seen SELECT ? WHERE NOT EXISTS ({_TRIES} AND "over")', _Deal.of(heist)
        self._database.attempt(lambda db: db.execute(query, (deal.fingerprint, *deal)), None)

    def load(self, entry: HeistEntry) -> AnyHeist:
        """Raises BadFile if it is damaged."""
        query = "SELECT steps FROM heists WHERE id = ?"
        if not (row := self._database.attempt(lambda db: db.execute(query, (entry.id,)).fetchone(), None)):
            raise BadFile(self._database.trouble or "That heist is gone.")
        try:
            heist = followed(map_called(entry.map)(entry.seed, entry.rank), json.loads(row[0]))
            if entry.given_up:
                heist.give_up()
        except (ValueError, TypeError, BadUsage, IllegalMove) as error:
            raise fault(self._database.path, f"heist {entry.id} is damaged: {error}") from error
        heist.repeat = entry.repeat
        self._saved[heist] = _Saved(self._database.generation, entry.id, entry.state, row[0])
        return heist

    def save(self, heist: AnyHeist) -> None:
        """One that has not begun is not kept. One that is over learns whether another game has spoiled it meanwhile."""
        if not heist.steps:
            return
        if saved := self._database.attempt(lambda db: self._write(db, heist), None):
            self._saved[heist] = saved
            if heist.over and any(entry.repeat for entry in self.entries() if entry.id == saved.id):
                heist.repeat = True

    def _write(self, db: sqlite3.Connection, heist: AnyHeist) -> _Saved:
        """If another game has carried this heist on or given it up, ours becomes a heist of its own."""
        state = _GIVEN_UP if heist.given_up else _FINISHED if heist.over else _UNDER_WAY
        steps = json.dumps([encode_step(step) for step in heist.steps])
        row = (datetime.now(UTC).isoformat(), len(heist.done), state, heist.won, heist.score, heist.cleared, steps)
        db.executemany("INSERT OR IGNORE INTO relics VALUES (?)", [(key,) for key in _relics_found(heist)])
        saved = self._saved.get(heist)
        if saved and saved.generation == self._database.generation:
            if (saved.state, saved.steps) == (state, steps):
                return saved
            update = (
                'UPDATE heists SET played = ?, lairs = ?, "over" = ?, won = ?, gold = ?, cleared = ?, steps = ? '
                'WHERE id = ? AND "over" = ? AND steps = ?'
            )
            if db.execute(update, (*row, saved.id, saved.state, saved.steps)).rowcount:
                return saved._replace(state=state, steps=steps)
        insert = (
            'INSERT INTO heists (map, seed, rank, played, lairs, "over", won, gold, cleared, steps) '
            "VALUES (?,?,?,?,?,?,?,?,?,?)"
        )
        number = db.execute(insert, (*_Deal.of(heist), *row)).lastrowid
        assert number is not None
        return _Saved(self._database.generation, number, state, steps)


def _relics_found(heist: AnyHeist) -> list[str]:
    if not isinstance(heist, Crypt) or heist.kind != HUMAN:
        return []
    return [stage.way.relic.key for stage in heist.done[: heist.cleared]]


def _seen(db: sqlite3.Connection, deal: _Deal) -> bool:
    return bool(db.execute("SELECT 1 FROM seen WHERE fingerprint = ?", (deal.fingerprint,)).fetchone())


def _known(db: sqlite3.Connection, deal: _Deal) -> bool:
    return bool(db.execute(_TRIES, deal).fetchone()) or _seen(db, deal)


def _entries(db: sqlite3.Connection) -> list[HeistEntry]:
    tries: defaultdict[_Deal, list[HeistEntry]] = defaultdict(list)
    for row in db.execute(
        'SELECT id, seed, rank, played, lairs, "over", won, gold, map, cleared FROM heists ORDER BY id'
    ):
        entry = HeistEntry(*row)
        tries[_Deal(entry.map, entry.seed, entry.rank)].append(entry)
    entries = []
    for deal, (first, *later) in tries.items():
        seen = _seen(db, deal)
        scouted = any(not first.over or each.played < first.played for each in later)
        entries.append(first._replace(seen=seen, retried=scouted))
        entries.extend(each._replace(seen=seen, retried=True) for each in later)
    return sorted(entries, key=lambda entry: entry.played, reverse=True)
