"""The player's runs, saved move by move."""

import json
import sqlite3
from contextlib import suppress
from datetime import UTC, datetime
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple
from weakref import WeakKeyDictionary

from hobbit_tui.errors import BadFile, HobbitError
from hobbit_tui.figures import show_share
from hobbit_tui.formats.files import fault
from hobbit_tui.formats.records import decode_lair, decode_run, encode_lair, encode_move, encode_run
from hobbit_tui.game.loop import HUMAN, Racer, Run
from hobbit_tui.game.race import FIRST, KNOWN, TAKEOVER, Race, Replay, Rival
from hobbit_tui.guests.registry import load_apart, strategy_source
from hobbit_tui.lairs import Lair
from hobbit_tui.storage.database import Database
from hobbit_tui.storage.folder import home
from hobbit_tui.text import digest

if TYPE_CHECKING:
    from hobbit_tui.game.score import Score
    from hobbit_tui.storage.heists import Heists


class Entry(NamedTuple):
    """A stored run, without its moves. The last four are None until it is scored."""

    id: int
    fingerprint: str
    name: str
    code: str
    mode: str
    rival: str | None
    played: str
    """When the last move was made: ISO 8601, in UTC."""
    turns: int
    finished: bool
    helped: bool
    gain: str | None
    share: str | None
    stars: int | None
    outcome: int | None

    @property
    def progress(self) -> str:
        """Its share, or how far it got."""
        if self.share is not None:
            return show_share(Fraction(self.share))
        return "at the door" if self.finished else f"at pile {self.turns + 1}"


class _Saved(NamedTuple):
    generation: int
    id: int
    turns: int


class History:
    """No method raises over the state of the disk: see `trouble`."""

    def __init__(self, path: Path | None = None) -> None:
        self._database = Database(path or home() / "history.sqlite3")
        self._saved: WeakKeyDictionary[Race, _Saved] = WeakKeyDictionary()
        self._told = ""

    @property
    def trouble(self) -> str:
        return self._database.trouble

    @property
    def replaced(self) -> bool:
        """Whether a damaged file has been set aside."""
        return self._database.generation > 0

    def news(self) -> str:
        """The trouble, if it has not been asked for before."""
        told, self._told = self._told, self.trouble
        return "" if told == self.trouble else self.trouble

    def close(self) -> None:
        self._database.close()

    @cached_property
    def heists(self) -> "Heists":
        from hobbit_tui.storage.heists import Heists

        return Heists(self._database)

    def heist_under_way(self) -> str:
        """The map of the latest, if that is. It does not load the heist's rules, which the title has no time for."""
        query = 'SELECT map, "over" FROM heists ORDER BY played DESC LIMIT 1'
        latest = self._database.attempt(lambda db: db.execute(query).fetchone(), None)
        return latest[0] if latest and not latest[1] else ""

    def puzzle_stars(self) -> dict[str, int]:
        return self._database.attempt(lambda db: dict(db.execute("SELECT id, stars FROM puzzles")), {})

    def save_puzzle(self, puzzle: str, stars: int) -> None:
        """Keeps the best."""
        query = "INSERT INTO puzzles VALUES (?, ?) ON CONFLICT (id) DO UPDATE SET stars = max(stars, excluded.stars)"
        self._database.attempt(lambda db: db.execute(query, (puzzle, stars)), None)

    def new_race(self, lair: Lair, rival: Rival) -> Race:
        """A race from the entrance: a first run, unless the player has seen this lair."""
        query = "SELECT 1 FROM seen WHERE fingerprint = ?"
        seen = self._database.attempt(lambda db: db.execute(query, (lair.fingerprint,)).fetchone(), None)
        return Race.start(lair, rival, KNOWN if seen else FIRST)

    def reveal(self, lair: Lair) -> None:
        """Note that the player is being shown this lair's piles."""
        self._database.attempt(lambda db: _reveal(db, lair), None)

    def save(self, race: Race, score: "Score | None" = None) -> None:
        """Store whatever of the race is not stored yet, so that a failed save is made good by the next."""
        if saved := self._database.attempt(lambda db: self._write(db, race, score), None):
            self._saved[race] = saved

    def entries(self) -> list[Entry]:
        """Every run, the latest first."""
        return self._select("1", -1)

    def unfinished(self) -> Entry | None:
        """The run to offer under Continue: the latest, though one left at the entrance gives way to any other."""
        return next(iter(self._select("stars IS NULL AND turns > 0", 1) or self._select("stars IS NULL", 1)), None)

    def last_replay(self, *, fixed_only: bool = False) -> Replay | None:
        fixed = "fingerprint NOT LIKE '% %'"  # every other lair's has its kind and a space in front
        found = self._select(f"finished AND {fixed}" if fixed_only else "finished", 1)
        return self.race(found[0]).replay() if found else None

    def race(self, entry: Entry) -> Race:
        """A stored run, played again through the rules as far as it got. Raises BadFile if it is damaged."""
        try:
            race = self._database.attempt(lambda db: _read(db, entry), None)
        except (ValueError, TypeError, AttributeError) as error:
            raise fault(self._database.path, f"run {entry.id} is damaged: {error}") from error
        if race is None:
            raise BadFile(self.trouble)
        self._saved[race] = _Saved(self._database.generation, entry.id, len(race.run.turns))
        return race

    def _select(self, condition: str, most: int) -> list[Entry]:
        query = f"SELECT {', '.join(Entry._fields)} FROM runs WHERE {condition} ORDER BY played DESC LIMIT ?"
        return self._database.attempt(lambda db: [Entry(*row) for row in db.execute(query, (most,))], [])

    def _write(self, db: sqlite3.Connection, race: Race, score: "Score | None") -> _Saved:
        run, now, saved = race.run, datetime.now(UTC).isoformat(), self._saved.get(race)
        # If another game has carried this run on, the count of turns has moved, and ours becomes a run of its own.
        claim = "UPDATE runs SET played = ? WHERE id = ? AND turns = ?"
        current = saved and saved.generation == self._database.generation
        if not saved or not current or not db.execute(claim, (now, saved.id, saved.turns)).rowcount:
            saved = _Saved(self._database.generation, _insert(db, race, now), 0)
        moves = [
            (saved.id, number, json.dumps(encode_move(number, turn.move)))
            for number, turn in enumerate(run.turns[saved.turns :], saved.turns + 1)
        ]
        db.executemany("INSERT INTO moves VALUES (?, ?, ?)", moves)
        progress = (len(run.turns), run.finished, run.helped, saved.id)
        db.execute("UPDATE runs SET turns = ?, finished = ?, helped = ? WHERE id = ?", progress)
        if run.turns or run.helped:
            db.execute("INSERT OR IGNORE INTO seen VALUES (?)", (run.lair.fingerprint,))
        if score:
            _reveal(db, run.lair)
            _write_rival(db, saved.id, race.rival)
            verdict = (str(run.gain), str(score.mine.share), score.stars, score.outcome, saved.id)
            db.execute("UPDATE runs SET gain = ?, share = ?, stars = ?, outcome = ? WHERE id = ?", verdict)
        return saved._replace(turns=len(run.turns))


def _reveal(db: sqlite3.Connection, lair: Lair) -> None:
    """A first run that is still under way stops being one."""
    db.execute("INSERT OR IGNORE INTO seen VALUES (?)", (lair.fingerprint,))
    query = "UPDATE runs SET mode = ? WHERE stars IS NULL AND NOT finished AND fingerprint = ? AND mode = ?"
    db.execute(query, (KNOWN, lair.fingerprint, FIRST))


def _insert(db: sqlite3.Connection, race: Race, now: str) -> int:
    lair = race.run.lair
    record = json.dumps(encode_lair(lair))
    key = digest(record)
    db.execute("INSERT OR IGNORE INTO lairs VALUES (?, ?)", (key, record))
    rival = race.rival and race.rival.run.name
    number = db.execute(
        "INSERT INTO runs (lair, fingerprint, name, code, mode, lair_coin, rival, played) VALUES (?,?,?,?,?,?,?,?)",
        (key, lair.fingerprint, lair.tale.name, lair.tale.code, race.mode, race.run.lair_coin, rival, now),
    ).lastrowid
    assert number is not None
    _write_rival(db, number, race.rival)
    return number


def _write_rival(db: sqlite3.Connection, number: int, rival: Racer | None) -> None:
    if rival:
        run = rival.run
        if not run.finished:  # it may be moving on another thread, and will play again from its coin anyway
            run = Run(run.lair, run.name, run.kind, coin=run.coin, lair_coin=run.lair_coin)
        source = rival.strategy and strategy_source(rival.strategy)
        db.execute("INSERT OR REPLACE INTO rivals VALUES (?, ?, ?)", (number, source, json.dumps(encode_run(run))))


def _read(db: sqlite3.Connection, entry: Entry) -> Race:
    query = "SELECT record, lair_coin, mode, helped FROM runs JOIN lairs ON lair = digest WHERE id = ?"
    record, lair_coin, mode, helped = db.execute(query, (entry.id,)).fetchone()
    lair = decode_lair(json.loads(record))
    moves = db.execute("SELECT record FROM moves WHERE run = ? ORDER BY turn", (entry.id,))
    turns = [json.loads(move) for (move,) in moves]
    mine = {"name": "You", "kind": HUMAN, "lair_coin": lair_coin, "helped": helped, "turns": turns}
    race = Race(decode_run(lair, mine), None, mode)
    race.run.foreign, race.run.taken_over = False, mode == TAKEOVER
    for source, record in db.execute("SELECT source, record FROM rivals WHERE run = ?", (entry.id,)):
        theirs = decode_run(lair, json.loads(record))
        if theirs.finished:
            race.rival = Racer(theirs)
        elif entry.stars is None:
            with suppress(HobbitError):  # its file may be gone; the player's own run matters more
                race.rival = Racer(theirs, load_apart(source))
    return race
