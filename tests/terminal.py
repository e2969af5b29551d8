"""The real game in a real pseudo-terminal, for tests, benchmarks and the docs' pictures. POSIX only."""

import os
import re
import select
import struct
import subprocess
import sys
import time

import pyte

KEYS = {"enter": "\r", "escape": "\x1b", "up": "\x1b[A", "down": "\x1b[B", "right": "\x1b[C", "left": "\x1b[D"}
KEYS |= {"tab": "\t", "end": "\x1b[F", "space": " ", "ctrl+c": "\x03"}
PATIENCE = 30
DROPPED = ("COLUMNS", "LINES", "PYTHONDONTWRITEBYTECODE")
"""The size is the terminal's own, and the game starts from cached bytecode as an installed one does."""
COLOUR = re.compile(rb"\x1b\[[0-9;]*m")
"""Most of the game's output, and slow to emulate."""


class Terminal:
    def __init__(self, *args, size=(80, 24), env=None, program=("-m", "hobbit_tui"), colours=False):
        import fcntl
        import pty
        import termios

        self.master, self._slave = pty.openpty()
        self.screen, self._colours = pyte.Screen(*size), colours
        self._stream, self.raw = pyte.ByteStream(self.screen), b""
        self.resize(*size)
        self._modes = termios.tcgetattr(self._slave)
        inherited = {name: value for name, value in os.environ.items() if name not in DROPPED}
        self.process = subprocess.Popen(
            [sys.executable, *program, *map(str, args)],
            stdin=self._slave,
            stdout=self._slave,
            stderr=self._slave,
            env=inherited | {"TERM": "xterm-256color", "COLORTERM": "truecolor", "PYTHONUTF8": "1"} | (env or {}),
            start_new_session=True,
            preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0),
        )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        self.hang_up()

    @property
    def text(self):
        return "\n".join(self.screen.display)

    @property
    def sane(self):
        """Whether the modes are as they were, the cursor shows, and mouse reports and the second screen are off."""
        import termios

        pairs = ((b"?1049l", b"?1049h"), (b"?1000l", b"?1000h"), (b"?25h", b"?25l"))
        restored = all(self.raw.rfind(off) > self.raw.rfind(on) for off, on in pairs)
        return restored and termios.tcgetattr(self._slave) == self._modes

    def resize(self, columns, rows):
        import fcntl
        import termios

        self.screen.resize(rows, columns)
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("4H", rows, columns, 0, 0))

    def hang_up(self):
        if self.master is not None:
            os.close(self.master)
            os.close(self._slave)
            self.master = None

    def receive(self, timeout):
        """Whatever arrives within the timeout, without interpreting it."""
        return os.read(self.master, 1 << 16) if select.select([self.master], [], [], timeout)[0] else b""

    def read(self, quiet=0.05):
        """Take in output until there has been none for `quiet` seconds."""
        deadline = time.monotonic() + PATIENCE
        while time.monotonic() < deadline and (data := self.receive(quiet)):
            self.raw += data
            self._stream.feed(data if self._colours else COLOUR.sub(b"", data))

    def send(self, key):
        os.write(self.master, KEYS.get(key, key).encode())

    def press(self, *keys, quiet=0.2):
        for key in keys:
            self.send(key)
            self.read(quiet)

    def wait_for(self, words):
        deadline = time.monotonic() + PATIENCE
        while words not in self.text:
            seen = len(self.raw)
            while len(self.raw) == seen:  # putting the text together is slow
                assert time.monotonic() < deadline, f"never saw {words!r} in:\n{self.text}"
                self.read()

    def status(self):
        deadline = time.monotonic() + PATIENCE
        while self.process.poll() is None:
            assert time.monotonic() < deadline, f"still running:\n{self.text}"
            self.read()
        self.read()
        return self.process.returncode
