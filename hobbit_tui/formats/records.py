"""Lairs, moves and runs as JSON data, shared by replay files and the history.

Decoding trusts nothing: moves go through the rules, and faults raise ValueError naming the turn.
"""

from dataclasses import replace
from typing import Any, TypeVar

from hobbit_tui.errors import IllegalMove, TooLarge
from hobbit_tui.figures import Exact
from hobbit_tui.formats import numbers
from hobbit_tui.formats.fields import (
    TALE_KEYS,
    layout_of,
    read_deal,
    read_seed,
    read_tale_field,
    read_trait,
    tale_fields,
    trait_fields,
)
from hobbit_tui.formats.steps import read_dragon, step_fields
from hobbit_tui.game.loop import HUMAN, SCRIPTED, STRATEGY, Run
from hobbit_tui.lairs import DRAGONS, FixedLair, Lair, LedgerLair
from hobbit_tui.ledger import Ledger
from hobbit_tui.rules import TRAITS, Move, Pile
from hobbit_tui.text import clean, quote, shorten

Record = dict[str, Any]
T = TypeVar("T")
_KINDS = {str: "text", list: "a list", dict: "an object", int: "a whole number"}


def need(record: object, key: str, kind: type[T], default: T | None = None) -> T:
    """A field of the right type; `default` if given and the field is absent or null."""
    found = record.get(key) if isinstance(record, dict) else None
    if found is None and default is not None and isinstance(record, dict):
        return default
    if not isinstance(found, kind) or isinstance(found, bool):
        raise ValueError(f"'{key}' is missing or is not {_KINDS[kind]}.")
    return found


def encode_pile(pile: Pile) -> Record:
    return {"name": pile.name, "weight": str(pile.weight), "value": str(pile.value), **trait_fields(pile)}


def _decode_piles(records: list[Any]) -> list[Pile]:
    numbers.check_count(len(records))
    piles = []
    for number, record in enumerate(records, 1):
        try:
            name = need(record, "name", str, "")
            pile = numbers.parse_pile(number, record.get("weight", ""), record.get("value", ""), name)
            cursed, single = (read_trait(trait, record.get(trait, False)) for trait in TRAITS)
            piles.append(replace(pile, cursed=cursed, single=single) if cursed or single else pile)
        except ValueError as error:
            raise ValueError(f"pile {number}: {error}") from error
    return piles


def encode_lair(lair: Lair) -> Record:
    layout = layout_of(lair, by_name=True)
    record = tale_fields(lair.tale, lair.usual_tale) | {"capacity": str(lair.capacity)} | layout.keys
    if layout.steps:
        return record | {"steps": [step_fields(step) for step in layout.steps]}
    return record if "dragon" in record else record | {"piles": [encode_pile(pile) for pile in layout.piles]}


def decode_lair(record: Record) -> Lair:
    lair: Lair
    capacity = numbers.parse_positive(record.get("capacity", ""), "capacity")
    if kind := need(record, "dragon", str, ""):
        if kind not in DRAGONS or (lair := DRAGONS[kind]()).capacity != capacity:
            raise ValueError(f"there is no dragon {quote(kind)} with that capacity.")
    elif "steps" in record:
        lair = read_dragon(capacity, need(record, "steps", list))
    else:
        piles = _decode_piles(need(record, "piles", list))
        numbers.check_piles(piles)
        lair = _decode_ledger(record, piles, capacity) if "deal" in record else FixedLair(piles, capacity)
    told = {key: read_tale_field(key, record[key], lair) for key in TALE_KEYS if key in record}
    lair.tale = replace(lair.usual_tale, **told)
    return lair


def _decode_ledger(record: Record, piles: list[Pile], capacity: Exact) -> LedgerLair:
    ledger = Ledger(piles, capacity, need(record, "safe", int, 1), read_deal(record["deal"]))
    try:
        ledger.check_size()
    except TooLarge as error:
        raise ValueError(str(error)) from error
    return LedgerLair(ledger, seed=None if record.get("seed") is None else read_seed(record["seed"]))


def encode_move(number: int, move: Move) -> Record:
    record = {"turn": number, "take": move.take, "drop": {str(pile): count for pile, count in move.drop.items()}}
    return record | ({"reason": move.reason} if move.reason else {})


def decode_move(number: int, record: Any) -> Move:
    if need(record, "turn", int, number) != number:
        raise ValueError("it is missing or out of order.")
    drop = need(record, "drop", dict, {})
    if not all(pile.isascii() and pile.isdigit() and len(pile) < 10 for pile in drop):
        raise ValueError("'drop' must map pile numbers to counts.")
    reason = shorten(clean(need(record, "reason", str, "")), 1000)
    return Move(need(record, "take", int), {int(pile): count for pile, count in drop.items()}, reason)


def encode_run(run: Run) -> Record:
    record: Record = {"name": run.name, "kind": run.kind, "coin": run.coin, "lair_coin": run.lair_coin}
    if run.helped:
        record["helped"] = True
    if run.taken_over:
        record["taken_over"] = True
    if not isinstance(run.lair, FixedLair):
        record["piles"] = [encode_pile(pile) for pile in run.piles]
    return record | {"turns": [encode_move(number, move) for number, move in enumerate(run.moves, 1)]}


def decode_run(lair: Lair, record: Any) -> Run:
    """The run as far as its moves go. It is foreign, unless the caller knows it for the player's own."""
    name, kind = shorten(clean(need(record, "name", str))), need(record, "kind", str).strip().lower()
    if kind not in (HUMAN, STRATEGY, SCRIPTED):
        raise ValueError(f"'kind' must be {HUMAN}, {STRATEGY} or {SCRIPTED}, not {quote(kind)}.")
    lair_coin = need(record, "lair_coin", str, "") or None
    try:
        lair.check_face(lair_coin)
    except ValueError as error:
        raise ValueError(f"'lair_coin' {error}") from error
    coin = shorten(clean(need(record, "coin", str, ""))) or None
    run = Run(lair, name, kind, coin=coin, lair_coin=lair_coin, helped=bool(record.get("helped")))
    run.taken_over, run.foreign = bool(record.get("taken_over")), True
    met = _decode_piles(need(record, "piles", list, []))
    for number, turn in enumerate(need(record, "turns", list), 1):
        try:
            run.step(decode_move(number, turn))
            pile = run.turns[-1].pile
            if any((seen.weight, seen.value) != (pile.weight, pile.value) for seen in met[number - 1 : number]):
                raise ValueError("the recorded pile is not the one that these moves would have met.")
        except (ValueError, IllegalMove) as error:
            raise ValueError(f"turn {number} of {quote(name)}: {error}") from error
    return run
