"""A short animation that a screen draws from a single number."""

from collections.abc import Callable
from time import monotonic

from textual.timer import Timer
from textual.widget import Widget


class Reveal:
    """Takes `progress` from 0 to 1, calling `redraw` at each frame. At rest it is exactly 1, and nothing ticks.

    For any key to end it, the owner calls `finish` from its `on_key`.
    """

    def __init__(self, owner: Widget, redraw: Callable[[], object], seconds: float = 0.8) -> None:
        self._owner, self._redraw, self._seconds = owner, redraw, seconds
        self._timer: Timer | None = None
        self._began = 0.0
        self.progress = 1.0

    def start(self, delay: float = 0) -> None:
        """Begin again from 0, and stay there for `delay` seconds. Under reduced motion, do nothing."""
        self.stop()
        if self._owner.is_mounted and self._owner.app.animation_level != "none":
            self.progress, self._began = 0, monotonic() + delay
            self._timer = self._owner.set_interval(1 / 20, self._tick)

    def finish(self) -> None:
        """Draw the last frame now."""
        if self._timer:
            self.stop()
            self._redraw()

    def stop(self) -> None:
        """Come to rest without drawing, for an owner that is about to draw anyway."""
        if self._timer:
            self._timer.stop()
        self._timer, self.progress = None, 1

    def _tick(self) -> None:
        progress = (monotonic() - self._began) / self._seconds
        if progress >= 1:
            self.finish()
        elif self._timer and progress > 0:
            self.progress = progress
            self._redraw()
