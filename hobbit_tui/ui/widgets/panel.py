"""A box for what is drawn by hand: its lines come from a function of its size."""

from collections.abc import Callable, Sequence

from rich.segment import Segment
from rich.text import Text
from textual import events
from textual.content import Content
from textual.geometry import Region, Size
from textual.strip import Strip
from textual.widget import Widget

from hobbit_tui.ui.theme.look import Look
from hobbit_tui.ui.theme.themed import look_of

Draw = Callable[[int, int], Sequence[Text | Strip]]


class Panel(Widget):
    """Repaints only the lines that changed. With `height: auto` it is as tall as what it draws."""

    ALLOW_SELECT = False

    def __init__(self, draw: Draw, classes: str = "", title: str = "", wheel: str = "") -> None:
        """`wheel` names the screen's action to call with 1 or -1 when the mouse wheel turns down or up."""
        super().__init__(classes=classes)
        self.draw, self._wheel = draw, wheel
        self._lines: Sequence[Text | Strip] = []
        self._strips: list[Strip] = []
        self._look: Look | None = None
        self._drawn_for: Size | None = None
        self._width = 80
        self._titles = ("", "")
        self.auto_links = False
        self.retitle(title)

    @property
    def look(self) -> Look:
        return look_of(self)

    def retitle(self, title: str, subtitle: str = "") -> None:
        if (title, subtitle) != self._titles:
            self._titles = (title, subtitle)
            self.border_title, self.border_subtitle = Content(title), Content(subtitle)

    def put_off(self) -> None:
        """Its size is about to change, so it need not be drawn before the next frame."""
        self._drawn_for = None
        self.refresh()

    def redraw(self) -> None:
        size = self.size
        measured = self.draw(self._width, size.height) if self.styles.is_auto_height else None
        if measured is not None and len(measured) != size.height:
            self.refresh(layout=True)
        if self._drawn_for != size:  # hidden, or about to be drawn afresh anyway
            self._drawn_for = None
            return
        before = self._strips
        self._paint(measured if self._width == size.width else None)
        changed = [y for y in range(size.height) if before[y : y + 1] != self._strips[y : y + 1]]
        if changed:
            self.refresh(Region(0, changed[0], size.width, changed[-1] + 1 - changed[0]))

    def _paint(self, ready: Sequence[Text | Strip] | None = None) -> None:
        look, lines = self.look, self.draw(*self.size) if ready is None else ready
        known = (
            list(zip(self._lines, self._strips, strict=True))
            if (self._drawn_for, self._look) == (self.size, look)
            else []
        )
        self._strips = [
            known[y][1] if y < len(known) and known[y][0] == drawn else as_strip(drawn, self.size.width, look)
            for y, drawn in enumerate(lines)
        ]
        self._lines, self._drawn_for, self._look = lines, self.size, look

    def render_line(self, y: int) -> Strip:
        if self._drawn_for != self.size:
            titles = self._titles
            self._paint()
            if self._titles != titles:  # too late for this frame, whose border is already drawn
                self.call_later(self.refresh)
        return self._strips[y] if y < len(self._strips) else Strip.blank(self.size.width, self.look.base)

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        self._width = width
        return len(self.draw(width, viewport.height))

    async def on_click(self, event: events.Click) -> None:
        column = event.get_content_offset_capture(self).x
        await self._act(event.style.meta.get("do", "").replace("COLUMN", str(column)))

    async def on_mouse_scroll_down(self) -> None:
        await self._act(self._wheel and f"{self._wheel}(1)")

    async def on_mouse_scroll_up(self) -> None:
        await self._act(self._wheel and f"{self._wheel}(-1)")

    async def _act(self, action: str | None) -> None:
        if action and self.is_attached and self.screen.is_active:
            await self.app.run_action(action, self.screen)


def as_strip(drawn: Text | Strip, width: int, look: Look) -> Strip:
    if isinstance(drawn, Text):
        drawn = Strip(Segment.apply_style((each for each in drawn.render(look.console) if each.text), look.base))
    return drawn.adjust_cell_length(width, look.base)
