"""The rivals in plain characters, the same creatures as in pixels."""

FIGURES = {
    "FOCUS": (
        r"     __i__    ",
        r"    |   =(O)  ",
        r"    '-----'   ",
        r"    |[::]|--c ",
        r"    _|  |_    ",
    ),
    "REPACK": (
        r"     .---.*   ",
        r"    =======   ",
        r"    (  o o)   ",
        r"    ( \WWW/)=3",
        r"    [__][__]  ",
    ),
    "SCOUT": (
        r"    /\_/\     ",
        r"    (  o==[]) ",
        r"     \ __>    ",
        r"    (  )-'    ",
        r" <~~_/ \_     ",
    ),
    "SAGE": (
        r"      /\    * ",
        r"    _/__\_  | ",
        r"     ( oo)  | ",
        r"    / \\//--| ",
        r"   /___\/\  | ",
    ),
    "SIMPLE": (
        r"              ",
        r"              ",
        r"     _(')(')  ",
        r"    /  \___/) ",
        r"    \_)__ _\  ",
    ),
    "RANDCHOICE": (
        r"   o-.v.-o (?)",
        r"     (^^)   : ",
        r"     vvvv__/  ",
        r"     |><|     ",
        r"    ,/  \_,   ",
    ),
    "Ghost": (
        r"     .....  . ",
        r"     : oo:  : ",
        r"     :...:..' ",
        r"    :   :     ",
        r"    '~'~'     ",
    ),
}
STRANGER = (
    r"     <`-.     ",
    r"     / ''|    ",
    r"    /`--'\__  ",
    r"    |    | [*]",
    r"   /_____\    ",
)
