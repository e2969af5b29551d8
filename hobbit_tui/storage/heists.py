"""Heists in the history and as files. Both hold the seed and the steps, which loading takes again through the rules."""

import json
import os
import sqlite3
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from hobbit_tui.errors import BadFile, BadUsage, IllegalMove
from hobbit_tui.game.loop import HUMAN, SCRIPTED, STRATEGY
from hobbit_tui.heist.state import Buy, Enter, Heist, Step, Use
from hobbit_tui.storage.database import Database
from hobbit_tui.storage.files import check_version, fault, read_text, write_text
from hobbit_tui.storage.records import Record, decode_move, encode_move, need
from hobbit_tui.text import clean, shorten

FORMAT = 1
TYPE = "hobbit_tui heist"


class HeistEntry(NamedTuple):
    """A stored heist, without its steps."""

    id: int
    seed: str
    rank: int
    played: str
    lairs: int
    """Left behind."""
    over: bool
    won: bool
    gold: int
    repeat: bool
    """Whether another heist of that seed and rank was played before this one was over."""

    @property
    def counts(self) -> bool:
        """For the stats and the ranks: it is over, and was played without knowing the cards."""
        return self.over and not self.repeat


class Heists:
    """Like the history that it is part of, it never raises over the state of the disk."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._saved: WeakKeyDictionary[Heist, tuple[int, int, str]] = WeakKeyDictionary()
        """The database's generation, the row, and the steps as they were last stored."""

    def entries(self) -> list[HeistEntry]:
        """The latest first."""
        query = (
            'SELECT id, seed, rank, played, lairs, "over", won, gold, count(*) OVER same > 1 AND '
            '(NOT "over" OR id > min(id) OVER same OR played > min(played) OVER same) '
            "FROM heists WINDOW same AS (PARTITION BY seed, rank) ORDER BY played DESC"
        )
        return self._database.attempt(lambda db: [HeistEntry(*row) for row in db.execute(query)], [])

    def counted(self) -> list[HeistEntry]:
        return [entry for entry in self.entries() if entry.counts]

    def start(self, seed: str, rank: int) -> Heist:
        heist, query = Heist(seed, rank), "SELECT 1 FROM heists WHERE seed = ? AND rank = ?"
        heist.repeat = bool(self._database.attempt(lambda db: db.execute(query, (heist.seed, rank)).fetchone(), None))
        return heist

    def latest(self, *, over: bool) -> Heist | None:
        entry = next((entry for entry in self.entries() if entry.over == over), None)
        return entry and self.load(entry)

    def load(self, entry: HeistEntry) -> Heist:
        """Raises BadFile if it is damaged."""
        query = "SELECT steps FROM heists WHERE id = ?"
        if not (row := self._database.attempt(lambda db: db.execute(query, (entry.id,)).fetchone(), None)):
            raise BadFile(self._database.trouble or "That heist is gone.")
        try:
            heist = _followed(Heist(entry.seed, entry.rank), json.loads(row[0]))
        except (ValueError, TypeError, BadUsage) as error:
            raise fault(self._database.path, f"heist {entry.id} is damaged: {error}") from error
        heist.repeat = bool(entry.repeat)
        self._saved[heist] = (self._database.generation, entry.id, row[0])
        return heist

    def save(self, heist: Heist) -> None:
        """One that has not begun is not kept."""
        if not heist.steps:
            return
        steps = json.dumps([_encode(step) for step in heist.steps])
        if number := self._database.attempt(lambda db: self._write(db, heist, steps), None):
            self._saved[heist] = (self._database.generation, number, steps)

    def _write(self, db: sqlite3.Connection, heist: Heist, steps: str) -> int | None:
        """If another game has carried this heist on, its steps have changed, and ours becomes a heist of its own."""
        state = (datetime.now(UTC).isoformat(), len(heist.done), heist.over, heist.won, heist.gold, steps)
        generation, number, before = self._saved.get(heist, (None, None, None))
        update = 'UPDATE heists SET played = ?, lairs = ?, "over" = ?, won = ?, gold = ?, steps = ?'
        if generation == self._database.generation and (
            before == steps or db.execute(f"{update} WHERE id = ? AND steps = ?", (*state, number, before)).rowcount
        ):
            return number
        insert = 'INSERT INTO heists (seed, rank, played, lairs, "over", won, gold, steps) VALUES (?,?,?,?,?,?,?,?)'
        return db.execute(insert, (heist.seed, heist.rank, *state)).lastrowid


def is_heist_file(path: str | os.PathLike[str]) -> bool:
    try:
        return f'"{TYPE}"' in read_text(Path(path), 1)[:200]
    except BadFile:
        return False


def save_heist(heist: Heist, path: Path) -> None:
    head = {
        "type": TYPE,
        "format": FORMAT,
        "seed": heist.seed,
        "rank": heist.rank,
        "name": heist.name,
        "kind": heist.kind,
        "repeat": heist.repeat,
    }
    steps = ",\n".join(f"  {json.dumps(_encode(step), ensure_ascii=False)}" for step in heist.steps)
    write_text(path, f'{json.dumps(head, ensure_ascii=False)[:-1]}, "steps": [\n{steps}\n]}}\n')


def load_heist(path: Path) -> Heist:
    """A finished heist. Raises BadFile, naming the step at fault."""
    try:
        data = json.loads(read_text(path, 1))
        if not isinstance(data, dict) or data.get("type") != TYPE:
            raise ValueError("is not a hobbit heist.")
        check_version(path, data.get("format"), FORMAT)
        if (kind := need(data, "kind", str, HUMAN)) not in (HUMAN, STRATEGY, SCRIPTED):
            raise ValueError(f"'kind' must be {HUMAN}, {STRATEGY} or {SCRIPTED}.")
        name = shorten(clean(need(data, "name", str, "You")))
        heist = _followed(
            Heist(need(data, "seed", str), need(data, "rank", int), name, kind), need(data, "steps", list)
        )
        heist.repeat = data.get("repeat") is True
        if not heist.over:
            raise ValueError(f"step {len(heist.steps) + 1} is missing: the heist is cut off.")
    except json.JSONDecodeError as error:
        raise fault(path, "is not valid JSON here.", error.lineno) from error
    except (ValueError, BadUsage, RecursionError) as error:
        raise fault(path, shorten(str(error), 300)) from error
    return heist


def _encode(step: Step) -> Record:
    if isinstance(step, Enter):
        return {"door": step.door}
    if isinstance(step, Buy):
        return {"buy": step.charm}
    if isinstance(step, Use):
        return {"use": step.charm} | ({"card": step.card} if step.card else {})
    return {key: part for key, part in encode_move(0, step).items() if key != "turn"}


def _decode(record: Any) -> Step:
    if isinstance(record, dict) and "door" in record:
        return Enter(need(record, "door", int))
    if isinstance(record, dict) and "buy" in record:
        return Buy(need(record, "buy", str))
    if isinstance(record, dict) and "use" in record:
        return Use(need(record, "use", str), need(record, "card", int, 0) or None)
    return decode_move(0, record)


def _followed(heist: Heist, records: list[Any]) -> Heist:
    for number, record in enumerate(records, 1):
        try:
            heist.do(_decode(record))
        except (ValueError, IllegalMove) as error:
            raise ValueError(f"step {number}: {error}") from error
    return heist
