"""Running a person's code to get their strategy's class, in this process."""

import importlib.util
import sys
from functools import cache
from pathlib import Path
from typing import Any

from hobbit_tui.errors import Unfit
from hobbit_tui.strategies.base import Strategy
from hobbit_tui.text import quote


def load_class(file: str | None, wanted: str, label: str) -> type[Strategy]:
    """The class `wanted` in a file, or with no file the entry point `wanted`. Raises Unfit, or what the code does."""
    found = _from_file(Path(file), wanted) if file else _from_entry_point(wanted)
    if not (isinstance(found, type) and issubclass(found, Strategy)):
        raise Unfit(f"{label} must be a subclass of hobbit_tui.Strategy.")
    if not (isinstance(found.coin, tuple | list) and all(isinstance(face, str) for face in found.coin)):
        raise Unfit(f"{label}: coin must be a tuple of names, such as ('heads', 'tails').")
    return found


def _from_entry_point(target: str) -> object:
    from importlib.metadata import EntryPoint

    return EntryPoint("", target, "").load()


def _from_file(path: Path, wanted: str) -> object:
    names = _names_in(path)
    found = {
        name.lower(): thing
        for name, thing in names.items()
        if isinstance(thing, type) and thing.__module__ == names["__name__"] and hasattr(thing, "move")
    }
    key = wanted.lower() or (next(iter(found)) if len(found) == 1 else "")
    if key not in found and wanted not in names:
        known = ", ".join(thing.__name__ for thing in found.values()) or "no Strategy subclass"
        raise Unfit(f"{path.name} has {known}. Name one as {path.name}:Name, not {quote(wanted)}.")
    return names.get(wanted) or found.get(key)


@cache
def _names_in(path: Path) -> dict[str, Any]:
    spec = importlib.util.spec_from_file_location(f"hobbit_strategy_{len(sys.modules)}", path)
    if spec is None or spec.loader is None:
        raise Unfit(f"{path.name} is not a Python file.")
    sys.modules[spec.name] = module = importlib.util.module_from_spec(spec)  # dataclasses look their module up
    spec.loader.exec_module(module)
    return vars(module)
