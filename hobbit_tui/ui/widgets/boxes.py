"""Textual's containers, laid out once when they change size."""

from textual import containers
from textual.geometry import Size
from textual.reactive import Reactive
from textual.widget import Widget


class Unscrolled(Widget):
    """Textual lays a screen out again whenever a widget gets a new size, in case it now needs scrollbars."""

    virtual_size = Reactive(Size(0, 0), repaint=False)


class Horizontal(containers.Horizontal, Unscrolled):
    pass


class Vertical(containers.Vertical, Unscrolled):
    pass
