"""What a visitor may take of the teacher's machine."""

from typing import NamedTuple

NAME_LENGTH = 24
MESSAGE_BYTES = 4096
"""Of a request's body, and of one message on a WebSocket."""
BYTES_A_SECOND = 2000
"""Of messages. More than that is read late."""
COLUMNS, ROWS = 250, 70
SOLVING_SECONDS = 5
"""After which a search settles for the best sack found and a proven bound."""
PROCESSOR_SECONDS = 300
"""After which a game's process is ended, where the system can do that. The run carries on in a new one."""


class Limits(NamedTuple):
    """Those that the teacher can set."""

    visitors: int = 60
    idle_seconds: int = 15 * 60
