"""The `hobbit` command. Commands import what they need when they run, so that none loads Textual in vain."""

import click

from hobbit_tui.cli import experiments, headless, heist, interactive, proofs
from hobbit_tui.cli.move_time import move_time_option
from hobbit_tui.cli.options import display_options
from hobbit_tui.cli.output import Hobbit
from hobbit_tui.cli.terminal import open_game


@click.group(
    "hobbit", cls=Hobbit, invoke_without_command=True, context_settings={"help_option_names": ["-h", "--help"]}
)
@click.version_option(package_name="hobbit-tui", prog_name="hobbit")
@move_time_option
@display_options
@click.pass_context
def main(context: click.Context) -> None:
    """Flee a dragon's lair with one sack, never knowing what lies ahead.

    With no command, opens the title menu. LAIR is a bundled id (see `hobbit levels`), a file, or a seed code
    such as hard:mushroom.
    """
    if context.invoked_subcommand is None:
        open_game(None)


for _module in (interactive, heist, headless, experiments, proofs):
    for _command in _module.COMMANDS:
        main.add_command(_command)
