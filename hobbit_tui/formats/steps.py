"""A dragon's steps as they stand in a level file or a replay."""

from typing import Any

from hobbit_tui.errors import BadStep
from hobbit_tui.figures import Exact
from hobbit_tui.formats import numbers
from hobbit_tui.formats.fields import read_trait, trait_fields
from hobbit_tui.formats.vocabulary import role
from hobbit_tui.lairs import Dragon, Step
from hobbit_tui.rules import TRAITS, Pile
from hobbit_tui.text import clean, quote, shorten, suggest

_WORDS = ("id", "name", "remark", "watch", "yes", "no")
_KEYS = (*_WORDS, "weight", "value", *TRAITS, "chances")


def read_dragon(capacity: Exact, rows: list[Any]) -> Dragon:
    """Raises BadStep for a fault in one step, and ValueError for one in the whole."""
    steps = [_step(number, row) for number, row in enumerate(rows, 1)]
    numbers.check_piles([step.pile for step in steps])
    return Dragon(capacity, steps)


def step_fields(step: Step) -> dict[str, Any]:
    pile, chances = step.pile, {name: str(chance) for name, chance in step.chances.items()}
    figures = {"id": step.id, "name": pile.name, "weight": str(pile.weight), "value": str(pile.value)}
    rest = {"remark": step.remark, "watch": step.watch, "yes": step.yes, "no": step.no, "chances": chances}
    return {key: given for key, given in (figures | trait_fields(pile) | rest).items() if given}


def _step(number: int, row: object) -> Step:
    if not isinstance(row, dict):
        raise BadStep(number, "", "it must have an id and a weight.")
    read: dict[str, Any] = {}
    for key, raw in row.items():
        name = key.lower() if key.lower() in _KEYS else role(key)
        try:
            if name is None or name not in _KEYS:
                raise ValueError(
                    f"unknown key {quote(key)}.{suggest(key, _KEYS) or ' A step has: ' + ', '.join(_KEYS)}"
                )
            if name in read:
                raise ValueError(f"the {name} is given twice.")
            read[name] = _field(name, raw)
        except ValueError as error:
            raise BadStep(number, key, str(error)) from error
    for name in ("id", "weight"):
        if name not in read:
            raise BadStep(number, "", f"it needs {'an id' if name == 'id' else 'a weight'}.")
    weight = read.pop("weight")
    traits = {trait: read.pop(trait, False) for trait in TRAITS}
    return Step(pile=Pile(weight, read.pop("value", weight), read.pop("name", ""), **traits), **read)


def _field(name: str, raw: object) -> object:
    if name in _WORDS:
        if not isinstance(raw, str) and type(raw) is not int:
            raise ValueError(f"{name} must be text in quotes.")
        return shorten(clean(str(raw)), 300) if name == "remark" else clean(str(raw))
    if name in TRAITS:
        return read_trait(name, raw)
    if name != "chances":
        return numbers.parse_positive(raw, name) if name == "weight" else numbers.parse_value(raw)
    if not isinstance(raw, dict):
        raise ValueError('chances must be like { heavy = "1/2", light = "1/2" }.')
    chances = {clean(key): numbers.parse_number(chance, "a chance") for key, chance in raw.items()}
    if len(chances) < len(raw):
        raise ValueError("chances names a step twice.")
    return chances
