"""Numbers that carry a currency or a unit. Nothing is converted, so a column must keep to one."""

import re

_SPELLINGS = (
    "kg kgs kilo kilos kilogram kilograms kilogramm кг",
    "g gr gm gms gram grams gramm gramme grammes г",
    "lb lbs pound pounds",
    "oz ounce ounces",
    "t ton tons tonne tonnes",
    "l litre litres liter liters",
    "$ us$ usd dollar dollars",
    "€ eur euro euros",
    "£ gbp",
    "¥ ￥ jpy cny yen 円 元",
    "₽ rub руб",
    "₹ inr rs",
    "zł pln",
    "gp gold",
    "r$ brl",
    "c$ ca$ cad",
    "a$ au$ aud",
    "kr sek nok dkk",
    "kč czk",
)
MEASURES = ("kg", "g", "lb", "oz", "t", "l", "mg", "ml")
UNITS = {word: words.split()[0] for words in _SPELLINGS for word in words.split()} | {
    unit: unit for unit in (*MEASURES, "chf", "sp", "cp", *"¢₩₪₫₺₴₦₱฿₿")
}
_ALIKE = ({"lb", "£"}, {"g", "gp"}, {"$", "a$"}, {"$", "c$"}, {"$", "r$"})
_AMOUNT = re.compile(r"([-+−]?)([^\d.,+−-]{0,12}(?:(?<=[^\W\d])\.\s?)?)([-+−]?[.,]?\d(?:.*\d)?)(\D{0,12})")
_FIGURES = re.compile(r"[-+−]?[.,]?\d[\d\s.,'’_/⁄]*(?:[eE][-+]?\d+)?")


def split_unit(cell: str) -> tuple[str, str]:
    """'$ 1.50' as ('1.50', '$'). A cell with no known unit is left whole."""
    if not cell.isdigit() and len(cell) < 1000 and (match := _AMOUNT.fullmatch(cell)):
        sign, before, figures, after = match.groups()
        units = {UNITS.get(part.strip().rstrip(".").lower(), "") for part in (before, after) if part.strip()}
        if len(units) == 1 and (unit := units.pop()):
            return sign + figures, unit
    return cell, ""


def is_amount(cell: str) -> bool:
    return bool(_FIGURES.fullmatch(split_unit(cell)[0]))


def may_mean(heading: str, unit: str) -> bool:
    """Whether a heading's unit, if it has one, may be the one in a cell: '(pounds)' over £5, '(AUD)' over $5."""
    return heading in ("", unit) or {heading, unit} in _ALIKE


def words_of(label: str) -> list[str]:
    """The words and currency signs of a heading or a label, in lower case."""
    return re.findall(r"[^\W_]+|[$¢£¥￥₠-₿]", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", label[:80]).lower())


def unit_in(label: str) -> str:
    """The unit that a heading such as 'Weight (kg)' gives, if any."""
    return next((UNITS[word] for word in reversed(words_of(label)) if word in UNITS), "")
