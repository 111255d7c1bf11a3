"""Units as headers state them: ``Power [kW]``, ``Power (kW)``, ``power_kw``, ``price_eur_mwh``."""

import re
import unicodedata
from collections import Counter

from orchestrator.data.files.records import Field
from orchestrator.units import CURRENCIES, is_unit

_ENERGY = ("Wh", "kWh", "MWh", "GWh", "kJ", "MJ", "GJ")
_POWER = ("W", "kW", "MW", "GW")
_SUFFIXES = {
    unit.lower(): unit for unit in (*_ENERGY, *_POWER, "degC", "degF", "Pa", "hPa", "kPa", "mbar", "%")
}
_SUFFIXES |= {
    unit.lower(): unit for unit in ("W/m2", "kW/m2", "Wh/m2", "m/s", "km/h", "kg/s", "m3/h", "l/s", "g/kg")
}
_SUFFIXES |= {"°c": "degC", "oc": "degC", "celsius": "degC", "°f": "degF", "kelvin": "K", "wm2": "W/m2"}
"""Units that no name ends in by chance. In any case of letters, MW is not taken for milliwatts."""
_BRACKETED = _SUFFIXES | {
    unit.lower(): unit for unit in ("s", "ms", "min", "h", "d", "K", "J", "A", "V", "bar", "1")
}
_BRACKETED |= {"c": "degC", "f": "degF", "-": "1", "sec": "s", "seconds": "s", "minutes": "min", "hours": "h"}
_MONEY = {code.lower(): code for code in CURRENCIES} | {"€": "EUR", "euro": "EUR", "£": "GBP", "$": "USD"}
_SMALL_CHANGE = {
    "øre": "NOK",
    "ore": "NOK",
    "öre": "SEK",
    "ct": "EUR",
    "cent": "EUR",
    "cents": "EUR",
    "p": "GBP",
}
_PRICED = re.compile(rf"(?<=\w)[\W_]+(?:{'|'.join(map(re.escape, _MONEY))})(?![^\W_]).*", re.IGNORECASE)
_FREQUENCY = re.compile(r"(?<=\]) ?\((?:Each Call|TimeStep|Hourly|Daily|Monthly)\)$")  # EnergyPlus adds it
_BRACKETS = re.compile(r"(.*?\S)[\s_]*(?:\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\))")


def everyday_unit(text: str) -> str | None:
    """The usual spelling of a common unit, whatever the case it is written in."""
    if text in ("mW", "mWh"):
        return text
    plain = re.sub(r"[\s^]", "", unicodedata.normalize("NFKC", text)).lower()
    priced = all(word in {*_MONEY, *_SMALL_CHANGE, *_SUFFIXES, "per", "c", "kr"} for word in _words(text))
    return _BRACKETED.get(plain) or (_price_unit(text) if priced else None)


def currency(unit: str | None) -> str | None:
    return next((_MONEY[word] for word in _words(unit or "") if word in _MONEY), None)


def name_fields(fields: list[Field]) -> None:
    """Give each column a name of its own, and the unit that its header states."""
    for field in fields:
        field.header = " ".join(unicodedata.normalize("NFKC", field.header).split())
        field.name, unit = _split(field.header)
        field.unit = field.unit or unit
    for fallback in (lambda field: field.header, lambda field: f"{field.header} {field.number}"):
        counts = Counter(field.name for field in fields)
        for field in fields:
            field.name = fallback(field) if counts[field.name] > 1 else field.name


def shared_unit(fields: list[Field], titles: list[str]) -> str | None:
    """A unit for the whole file, from a title or from a column that repeats it in each row."""
    for title in titles:
        stated = re.match(r"\W*(?:units?|currency)\s*[:=]?\s+(\S+)\s*$", title, re.IGNORECASE)
        if len(fields) <= 2:
            stated = stated or re.search(r"(?:\bin |[\[(])([^\s\])]{2,})[\])]?\s*$", title)
        if unit := (stated and everyday_unit(stated[1])) or ("/" in title and _price_unit(title)):
            return unit
    for field in fields:
        if field.header.lower() in ("unit", "units", "currency") and len(set(field.cells)) == 1:
            return everyday_unit(field.cells[0])
    return None


def stem(name: str) -> str:
    """A name without the unit at its end: ``heat`` for ``heat_kW``."""
    return _PRICED.sub("", name) if _PRICED.search(name) else _suffix(name)[0]


def _split(header: str) -> tuple[str, str | None]:
    if match := _BRACKETS.fullmatch(_FREQUENCY.sub("", header)):
        inside = (match[2] or match[3] or "").strip()
        # PVGIS writes G(h) for the horizontal plane, and others T(t) for a function of time.
        symbol = match[3] is not None and len(inside) == 1 and len(match[1]) <= 2 and match[1] != "t"
        if not (symbol and inside in "hint") and (unit := everyday_unit(inside) or _price_unit(inside)):
            # A bare currency in brackets adds nothing to price_eur_mwh.
            fuller = _price_unit(match[1])
            return match[1], fuller if fuller and currency(fuller) == unit else unit
        if not symbol and re.search(r"[^\W\d]", inside) and is_unit(inside):
            return match[1], inside
        if match[2] and not inside.replace(",", "").isdecimal() and inside.upper() != "UTC":
            return match[1], inside  # an unknown unit, which is refused if it has to be converted
    return header, _price_unit(header) or _suffix(header)[1] or _anywhere(header)


def _anywhere(header: str) -> str | None:
    """Power or energy as a word of the header (P_kW_total, loadKW, kWel), or a price for energy."""
    found = re.search(
        r"(?:(?<![A-Za-z])|(?<=[a-z])(?=[KMG]))((?i:[kmg]wh?))(?:_?(?:el|th)|[ep])?(?![a-z])", header
    )
    if found is None:
        return None
    unit = everyday_unit(found[1])
    if re.search(r"price|pris|preis|precio|tariff|cost", header, re.IGNORECASE):
        return f"1/{unit}" if unit in _ENERGY else None
    return None if re.search(r"/|(?<![a-z])per(?![a-z])|co2|m2", header.lower()) else unit


def _suffix(name: str) -> tuple[str, str | None]:
    for match in re.finditer(r"(?:[ _,/]+|\.)(?:in )?|(?=°)", name):
        before, tail = name[: match.start()], name[match.end() :]
        spelled = re.sub(r"_(per_)?", "/", tail.lower()).replace("^", "")
        unit = {"K": "K", "C": "degC"}.get(tail) if re.match(r"t($|[_ ]|emp)", name, re.I) else None
        if before and (unit := unit or _SUFFIXES.get(spelled)):
            # A lower-case w may be an index, and a price per kWh is no energy.
            if tail == "w" and len(before) < 3:
                continue
            if (
                not re.search(r"(price|pris|preis|cost|per|kr)$", before, re.IGNORECASE)
                or unit not in _ENERGY
            ):
                return before, unit
    return name, None


def _words(text: str) -> list[str]:
    apart = re.sub(rf"(?<=[a-z])(?={'|'.join(CURRENCIES)})", " ", text)
    return re.findall(r"[€£$]|[^\W\d_]+", apart.lower())


def _price_unit(text: str) -> str | None:
    words = [word for word in _words(text) if word != "per"]
    for word, after in zip(words, [*words[1:], ""], strict=False):
        per = _SUFFIXES.get(after)
        per = per if per in _ENERGY + _POWER else None
        cents = (word in _SMALL_CHANGE and (word != "p" or "/" in text)) or (word == "c" and "/" in text)
        if per in _ENERGY and cents:
            return f"%*{currency(text) or _SMALL_CHANGE.get(word, 'EUR')}/{per}"
        if word in _MONEY and after not in _SMALL_CHANGE and (per or word not in ("try", "ron", "cad")):
            if per and re.search(r"\bc[€$]", text.lower()):
                return f"%*{_MONEY[word]}/{per}"
            return f"{_MONEY[word]}/{per}" if per else _MONEY[word]
        if word == "kr" and per:
            return f"kr/{per}"  # Danish, Norwegian or Swedish: the user has to say
    return None
