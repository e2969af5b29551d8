"""The options of every command that can open the screen."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

from hobbit_tui.cli.output import display

F = TypeVar("F", bound=Callable[..., Any])


def display_options(command: F) -> F:
    """They apply to this sitting only; the Settings screen remembers."""

    def override(setting: str, value: str | None = None) -> dict[str, Any]:
        def note(_context: click.Context, _parameter: click.Parameter, given: str | bool | None) -> None:
            if given:
                display()[setting] = value or str(given)

        return {"expose_value": False, "callback": note}

    for option in (
        click.option("--reduced-motion", is_flag=True, help="No animation.", **override("motion", "reduced")),
        click.option("--ascii", is_flag=True, help="Only ASCII characters.", **override("art", "ascii")),
        click.option("--theme", type=click.Choice(["dark", "light"]), help="The colours.", **override("theme")),
    ):
        command = option(command)
    return command
