"""Textual's containers, laid out once when they change size."""

from textual import containers, events
from textual.geometry import Size
from textual.message import Message
from textual.reactive import Reactive
from textual.widget import Widget


class Unscrolled(Widget):
    """A widget that never scrolls, and so has no `on_show` or `on_resize`.

    Textual lays a screen out again whenever any other gets a new size, in case it now needs scrollbars.
    """

    virtual_size = Reactive(Size(0, 0), repaint=False)

    def check_message_enabled(self, message: Message) -> bool:
        return not isinstance(message, events.Show | events.Resize) and super().check_message_enabled(message)


class Horizontal(containers.Horizontal, Unscrolled):
    pass


class Vertical(containers.Vertical, Unscrolled):
    pass
