"""Textual works the same things out anew for every app and screen. The tests open a thousand screens.

Each of these remembers what Textual's own code found. The games in a pseudo-terminal run without them.
"""

from textual import strip
from textual.css.stylesheet import Stylesheet

_parse_rules, _parsed = Stylesheet._parse_rules, {}
_apply, _styled = Stylesheet.apply, {}


def _parse_once(sheet, css, *args, **options):
    key = (css, args, tuple(options.items()), tuple(sheet._variables.values()))
    if key not in _parsed:
        _parsed[key] = _parse_rules(sheet, css, *args, **options)
    return _parsed[key]


def _state(node):
    """All that a selector can ask of a node, but for its place among its siblings."""
    moods = (node._pseudo_classes_cache_key, getattr(node, "has_focus_within", None))
    return type(node), node.id, node.classes, moods


def _style_once(sheet, node, **options):
    rules, app = sheet.rules_map, node.app
    candidates = frozenset(id(rule) for name in node._selector_names for rule in rules.get(name, ()))
    key = (candidates, app.theme, app.no_color, app.app_focus, *map(_state, node.css_path_nodes))
    styles = node.styles.base
    if key not in _styled:
        _apply(sheet, node, **options)
        if not (node._has_order_style or node._has_odd_or_even):
            _styled[key] = (styles.get_rules(), node._has_hover_style, node._has_focus_within)
        return
    found, node._has_hover_style, node._has_focus_within = _styled[key]
    if not node._is_mounted:
        styles.reset()
        styles.merge_rules(found)
    elif styles.get_rules() != found:
        sheet.replace_rules(node, found)
    node.notify_style_update()
    sheet._process_component_classes(node)


def install():
    Stylesheet._parse_rules = _parse_once
    Stylesheet.apply = _style_once
    strip.FIFOCache = lambda _: {}  # every line of every frame is given seven, most of which are never used
