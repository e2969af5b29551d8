"""Piles in JSON: a list of objects, of lists or of weights, or a list for each field."""

import json
from itertools import zip_longest
from pathlib import Path
from typing import Any

from hobbit_tui.storage import numbers
from hobbit_tui.storage.files import fault
from hobbit_tui.storage.sheets.grid import Grid, Row, trimmed
from hobbit_tui.storage.sheets.headings import likely_role
from hobbit_tui.storage.vocabulary import role
from hobbit_tui.text import quote

_SHAPE = '{"capacity": 10, "items": [{"name": "Axe", "weight": 3, "value": 5}]}'
_MOST_KEYS = 100


def cut_json(path: Path, text: str) -> Grid:
    """Rows are numbered as the items are. What stands beside the list is a label, with no number."""
    numbers.check_count(text.count("{") - 1)
    try:
        data = json.loads(text, parse_int=str, parse_float=str, parse_constant=str)
    except RecursionError as error:
        raise fault(path, "is nested too deeply to be a level.") from error
    except json.JSONDecodeError as error:
        raise fault(path, f"is not JSON. {error.msg}.", error.lineno) from error
    if not isinstance(data, dict):
        data = {"items": data}
    if str(data.get("type")).startswith("hobbit_tui"):
        raise fault(path, "is not a level. If it is a replay, open it with: hobbit replay FILE")
    lists = {key: entries for key, entries in data.items() if isinstance(entries, list)}
    if not any(lists.values()):
        raise fault(path, f"is not a level: it has no list of items. Write it like {_SHAPE}")
    numbers.check_count(max(map(len, lists.values())))

    if any(likely_role(key) == "weight" for key in lists) or (len(lists) > 1 and not any(map(_is_items, lists))):
        used, header = list(lists), list(lists)
        entries = [list(cells) for cells in zip_longest(*list(lists.values())[:_MOST_KEYS])]
    else:
        used = [next(filter(_is_items, lists), next(iter(lists)))]
        header, entries = _items(path, used[0], lists[used[0]])
    beside = [_label(key, entry) for key, entry in data.items() if key not in used]
    rows = [Row(number, trimmed(map(_text, entry)) or ["null"]) for number, entry in enumerate(entries, 1)]
    top = [Row(0, cells)] if (cells := trimmed(header)) else []
    return Grid([*top, *rows, *beside], row_word="item")


def _is_items(key: str) -> bool:
    return role(key) == "name" and not key.lower().startswith("name")


def _items(path: Path, key: str, items: list[Any]) -> tuple[list[str], list[list[Any]]]:
    """The headings, if there are any, and each item's cells."""
    if all(isinstance(item, dict) for item in items):
        keys = list(dict.fromkeys(key for item in items for key in item))[:_MOST_KEYS]
        return keys, [[item.get(key) for key in keys] for item in items]
    if all(isinstance(item, list) for item in items):
        return [], items
    if not any(isinstance(item, dict | list) for item in items):
        return ["weight"], [[item] for item in items]
    raise fault(path, f"the entries of {quote(key)} are not all of one kind. Write it like {_SHAPE}")


def _label(key: str, entry: object) -> Row:
    """Beside a list of items, one size or weight can only be the sack's."""
    return Row(0, trimmed(["capacity" if role(key) == "weight" else key, _text(entry)]) or ["null"], prose=True)


def _text(entry: object) -> str:
    if isinstance(entry, list | dict):
        return "…"
    return "" if entry is None else str(entry)
