"""Finding a strategy by name: built in, installed, or in a file."""

import importlib.util
import sys
from collections.abc import Callable, Iterable
from functools import cache
from itertools import chain, count
from pathlib import Path

from hobbit_tui.errors import BadUsage, StrategyError
from hobbit_tui.strategies.base import Strategy
from hobbit_tui.strategies.focus import Focus
from hobbit_tui.strategies.randchoice import RandChoice, RandChoiceA1, RandChoiceA2
from hobbit_tui.strategies.repack import Repack
from hobbit_tui.strategies.sage import Sage
from hobbit_tui.strategies.scout import Scout
from hobbit_tui.strategies.simple import Simple
from hobbit_tui.text import clean, quote, shorten, suggest

ENTRY_POINTS = "hobbit_tui.strategies"
RIVALS: tuple[type[Strategy], ...] = (Focus, Repack, Scout, Sage, Simple, RandChoice)
_FACES: tuple[type[Strategy], ...] = (RandChoiceA1, RandChoiceA2)
BUILT_IN = {strategy.name.lower(): strategy for strategy in RIVALS + _FACES}


def strategy_names() -> list[str]:
    """The built-in names, then the installed ones."""
    return [*BUILT_IN, *(name for name in _installed() if name not in BUILT_IN)]


def load_strategy(name: str) -> type[Strategy]:
    """The strategy called `name`, in any letter case, or the class at `path/to/file.py:Name`.

    Raises BadUsage for an unknown name and StrategyError for code that does not load.
    """
    key = name.strip().lower()
    if key in BUILT_IN:
        return BUILT_IN[key]
    if key.endswith(".py") or ".py:" in key:
        path, _, wanted = (name + ":" if key.endswith(".py") else name).rpartition(":")
        return _from_file(Path(path).expanduser().resolve(), wanted)
    if key in _installed():
        return _checked(_attempt(_installed()[key], quote(name)), quote(name), key)
    names = strategy_names()
    hint = suggest(name, names) or f" Choose from {', '.join(names)}, or give file.py:Name."
    raise BadUsage(f"Unknown strategy {quote(name)}.{hint}")


def strategy_source(strategy: type[Strategy]) -> str:
    """A name from which `load_strategy` finds this strategy again, in any folder."""
    return _sources.get(strategy, strategy.name.lower())


def distinct_names(strategies: Iterable[type[Strategy]]) -> list[str]:
    """Their names, with a number after any that an earlier one has in some letter case."""
    names: dict[str, str] = {}
    for strategy in strategies:
        numbered = (f"{strategy.name} {number}" for number in count(2))
        name = next(name for name in chain([strategy.name], numbered) if name.lower() not in names)
        names[name.lower()] = name
    return list(names.values())


def describe_exception(error: BaseException, filename: str | None) -> str:
    """What went wrong, and on which line of `filename`."""
    line, trace = None, error.__traceback__
    while trace:
        if trace.tb_frame.f_code.co_filename == filename:
            line = trace.tb_lineno
        trace = trace.tb_next
    place = f" ({Path(filename).name}, line {line})" if filename and line else ""
    return f"{type(error).__name__}: {shorten(clean(str(error)), 200)}{place}"


_sources: dict[type[Strategy], str] = {}


@cache
def _installed() -> dict[str, Callable[[], object]]:
    from importlib.metadata import entry_points

    return {point.name.lower(): point.load for point in entry_points(group=ENTRY_POINTS)}


def _from_file(path: Path, wanted: str) -> type[Strategy]:
    names = _module(path)
    found = {
        name.lower(): thing
        for name, thing in names.items()
        if isinstance(thing, type) and thing.__module__ == names["__name__"] and hasattr(thing, "move")
    }
    key = wanted.lower() or (next(iter(found)) if len(found) == 1 else "")
    if key not in found and wanted not in names:
        known = ", ".join(thing.__name__ for thing in found.values()) or "no Strategy subclass"
        raise StrategyError(f"{path.name} has {known}. Name one as {path.name}:Name, not {quote(wanted)}.")
    return _checked(names.get(wanted) or found.get(key), f"{path.name}:{wanted}", f"{path}:{wanted}")


@cache
def _module(path: Path) -> dict[str, object]:
    spec = importlib.util.spec_from_file_location(f"hobbit_strategy_{len(sys.modules)}", path)
    if not path.is_file() or spec is None or spec.loader is None:
        raise StrategyError(f"There is no strategy file at {clean(str(path))}.")
    loader, module = spec.loader, importlib.util.module_from_spec(spec)
    sys.path.append(str(path.parent))  # so that it can import the files beside it
    sys.modules[spec.name] = module  # dataclasses look their module up
    _attempt(lambda: loader.exec_module(module), path.name, str(path))
    return vars(module)


def _attempt(load: Callable[[], object], label: str, filename: str | None = None) -> object:
    try:
        return load()
    except (Exception, SystemExit) as error:
        raise StrategyError(f"{label} would not load: {describe_exception(error, filename)}") from error


def _checked(thing: object, label: str, source: str) -> type[Strategy]:
    if not (isinstance(thing, type) and issubclass(thing, Strategy)):
        raise StrategyError(f"{label} must be a subclass of hobbit_tui.Strategy.")
    if not (isinstance(thing.coin, tuple | list) and all(isinstance(face, str) for face in thing.coin)):
        raise StrategyError(f"{label}: coin must be a tuple of names, such as ('heads', 'tails').")
    thing.name = shorten(clean(str(thing.name))) or thing.__name__
    _sources[thing] = source
    return thing
