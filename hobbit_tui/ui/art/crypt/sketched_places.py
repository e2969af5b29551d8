"""The crypt's places in plain characters: an arcade, with something of its own in each."""

from typing import NamedTuple

from hobbit_tui.ui.art.sketch import Art


class Place(NamedTuple):
    roof: str
    floor: str
    thing: Art
    role: str


PLACES = {
    "crypt-1": Place("^-", '",.+.,', (r"^ ^ ^ ^ ^", r"|=|=|=|=|", r"| | | | |"), "silver"),
    "crypt-2": Place("__|", "_", (r"__       ", r"  |__    ", r"     |__ "), "jade"),
    "crypt-3": Place("o=o ", ">-<_", (r"   (oo)  ", r" (oo)(oo)", r" o======o"), "diamond"),
    "crypt-4": Place("-'-.", "~", (r"   /+\   ", r"  |+|+|  ", r"~~|_|_|~~"), "sapphire"),
    "crypt-5": Place("-u-", "_U__", (r"   _)_   ", r" c(   )o ", r"   )_(   "), "emerald"),
    "crypt-6": Place("-:-.", "_.,_", (r" (\ V /) ", r" (o\|/o) ", r"  (/ \)  "), "amethyst"),
    "crypt-7": Place("-W-", "[__]", (r" wO-=+==,", r"[=======]", r" |_+_+_| "), "rival"),
    "crypt-8": Place("=H", "_/\\_", (r"=+=+=+=+=", r" ) ) ) ) ", r" / / / / "), "ruby"),
    "crypt-9": Place("V'v'", ". ", (r"  .---.  ", r" < (|) > ", r"  '---'  "), "jade"),
}
