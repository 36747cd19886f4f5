"""The headers of day columns: names in many languages, letters, dates, and spans such as Mon-Fri."""

import datetime as dt
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from difflib import SequenceMatcher
from functools import lru_cache

from ... import wording
from ..grid import text_of
from . import cells
from .cells import Cell
from .findings import Findings
from .vocabulary import DAY_GROUPS, ENGLISH, LABELS, LANGUAGES, OTHER_FIGURES, REMARKS, day_names, plain, says

Days = tuple[int, ...]  # the weekdays that one header stands for
Columns = list[tuple[int, int]]  # (column, day)
Headers = Mapping[int, Cell]
DAY_FIRST, MONTH_FIRST = "d/m", "m/d"  # the styles of dates; every other style is a language
HOME_STYLES = (ENGLISH, DAY_FIRST, MONTH_FIRST)
_THIS_CENTURY = 36_526, 73_051  # as day numbers
_WEEK_WORDS = ("week", "wk", "w", "woche", "kw", "vecka", "v", "uke", "uge", "semaine", "semana", "a", "b", "feira")


@lru_cache(maxsize=4096, typed=True)
def weekday_of(value: object) -> int | None:
    """Mo, Mon or Monday, with or without a week number."""
    words = [
        word for word in re.findall(r"[^\W\d_]+", text_of(value)[:40].casefold()) if word not in ("week", "wk", "w")
    ]
    if len(words) == 1 and len(words[0]) >= 2:
        word = "wed" if words[0] == "weds" else words[0]
        return next((day for day, name in enumerate(wording.DAY_NAMES) if name.casefold().startswith(word)), None)
    return None


def _resembles(name: str, word: str) -> bool:
    """A few of its letters, as in Thrs or Pt, or a slip of the fingers."""
    letters = iter(name)
    if len(word) <= 4:
        return word[0] == name[0] and all(each in letters for each in word)
    return len(word) >= 6 and SequenceMatcher(None, word, name).ratio() >= 0.85


def _days_named(text: str, language: str) -> list[int]:
    words = re.findall(r"[^\W\d_]+", re.sub(r"(?<=[0-9])(st|nd|rd|th)\b", "", text))
    if len(words) > 1:
        words = [word for word in words if word not in _WEEK_WORDS] or words[-1:]
    if not words or (len(words) > 1 and not re.search("[0-9]", text)):  # a date may go with it, as in Mon 1 March
        return []
    week = list(enumerate(day_names(language)))
    for fits in (str.startswith, _resembles):
        for word in words:
            if days := [day for day, names in week if any(fits(name, word) for name in names)]:
                return days
    return []


@lru_cache(maxsize=20_000)
def _spelled(text: str, language: str) -> list[Days]:
    """Each thing that the text can mean: T is Tuesday or Thursday."""
    text = plain(text.casefold()).replace("-feira", "")
    if re.fullmatch(OTHER_FIGURES, text):
        return []
    bare = re.sub(r"\(?\b(week|wk|w) ?[0-9]+\)?", "", text).strip(" :") or text
    if (remark := re.fullmatch(r"(.+)\((.+)\)", bare)) and (days := _spelled(remark[2], language)):
        return days  # as in Weekdays (Mon-Fri)
    if groups := [days for pattern, days in DAY_GROUPS.items() if re.fullmatch(pattern, bare)]:
        return list(groups)
    if len(ends := re.split(r"[-–—]| (?:to|thru|through|bis|till?|a|au|t/m) ", bare)) == 2:
        firsts, lasts = (_days_named(end, language) for end in ends)
        if spans := [(first, (last - first) % 7) for first in firsts for last in lasts if first != last]:
            return [tuple((first + step) % 7 for step in range(steps + 1)) for first, steps in spans]
    if len(parts := re.split(r"[,/&+]| (?:and|und|och|og|et|y) ", bare)) > 1:
        listed = [_days_named(part, language) for part in parts]
        if all(len(each) == 1 for each in listed):
            return [tuple(each[0] for each in listed)]
    return [(day,) for day in _days_named(bare, language)]


def date_of(cell: Cell, style: str = DAY_FIRST) -> dt.date | None:
    """An Excel Table turns the dates in its header into text, and a paste may leave their bare numbers."""
    if cells.is_dated(cell) or (isinstance(cell.raw, float) and _THIS_CENTURY[0] <= cell.raw < _THIS_CENTURY[1]):
        return cells.date(cell)
    if isinstance(cell.raw, str) and re.search("[0-9]{2}", cell.raw):
        words = re.sub(r"[-/. ]+", "-", re.sub(r"[T ]00:00(:00)?$", "", text_of(cell.raw)))
        numbers = "%d-%m" if style == DAY_FIRST else "%m-%d"
        for form in (
            "%Y-%m-%d",
            *(f"{start}-{year}" for start in (numbers, "%d-%b", "%d-%B") for year in ("%Y", "%y")),
        ):
            with suppress(ValueError):
                return dt.datetime.strptime(words, form).date()
    return None


def _meanings(cell: Cell, style: str) -> list[Days]:
    if style in (DAY_FIRST, MONTH_FIRST):
        return [(date.weekday(),)] if (date := date_of(cell, style)) else []
    return _spelled(text_of(cell.raw), style) if isinstance(cell.raw, str) and len(cell.raw) <= 40 else []


def weekdays_meant(cell: Cell, language: str) -> list[int]:
    """Each single day that a header can name."""
    return [days[0] for days in _meanings(cell, language) if len(days) == 1]


def _run(headers: Sequence[tuple[int, Cell]], start: int, style: str, first: int) -> Columns:
    """The days that follow one another from this header on, if it is weekday `first`."""
    found: Columns = []
    for column, cell in headers[start:]:
        day = (first + len(found)) % 7
        fitting = [days for days in _meanings(cell, style) if days == tuple((day + n) % 7 for n in range(len(days)))]
        if not fitting:
            break
        found += [(column, each) for each in min(fitting, key=len)]
    return found


def runs_of_days(headers: Headers, abroad: bool = True) -> Iterator[Columns]:
    """Each stretch of a week or more in one style. A lone T is unclear, but M T W T F S S is not."""
    in_order, start = sorted(headers.items()), 0

    def longest(start: int) -> Columns:
        for styles in (HOME_STYLES, LANGUAGES if abroad else ()) if start < len(in_order) else ():
            firsts = {(days[0], style) for style in styles for days in _meanings(in_order[start][1], style)}
            run = max((_run(in_order, start, style, first) for first, style in sorted(firsts)), key=len, default=[])
            # All of Catalan's days begin with D, but a row of D's is a row of shifts.
            if len(run) >= 7 and len({headers[column].raw for column, _ in run}) >= min(4, len(dict(run))):
                return run
        return []

    while start < len(in_order):
        run = longest(start)
        weeks = run[: len(run) // 7 * 7]
        if len(weeks) < len(run) and len(longest(start + len(dict(weeks)))) > len(run) - len(weeks):
            run = weeks  # what came after them was the start of another style
        yield from [run] if run else []
        start += len(dict(run)) or 1


def scattered_days(headers: Headers, abroad: bool = True) -> Columns:
    """Days that are out of order or incomplete, in the language that explains most of them."""

    def in_language(language: str) -> Columns:
        meanings = {column: _meanings(cell, language) for column, cell in sorted(headers.items())}
        clear = [
            column for column, days in meanings.items() if len(days) == 1 and len(text_of(headers[column].raw)) > 1
        ]
        return [(column, day) for column in clear for day in meanings[column][0]]

    found = max(map(in_language, [ENGLISH, *(LANGUAGES if abroad else ())]), key=lambda pairs: len(dict(pairs)))
    return found if len({day for _, day in found}) >= 4 else []


def english_days(headers: Headers) -> Columns:
    return [(column, day) for column, cell in sorted(headers.items()) if (day := weekday_of(cell.raw)) is not None]


def is_whole(found: Columns) -> bool:
    weekdays = [day for _, day in found]
    return bool(found) and len({weekdays.count(day) for day in range(7)}) == 1


def weekday_columns(headers: Headers, findings: Findings, whole_weeks: bool) -> Columns:
    """Each column with its weekday. `headers` holds those that no other column has claimed."""
    found = english_days(headers)
    others = {column: cell for column, cell in headers.items() if column not in dict(found)}
    if not is_whole(found):
        runs = list(runs_of_days(headers))
        if whole_weeks:  # a month of dates gives four weeks, and the ledger reports the rest
            runs = [run[: len(run) // 7 * 7] if date_of(headers[run[0][0]]) else run for run in runs]
        in_runs = [pair for run in runs for pair in run]
        if not in_runs:
            return max(found, scattered_days(headers, abroad=len(others) > 1), key=len)
        return sorted(in_runs + [pair for pair in found if pair[0] not in dict(in_runs)], key=lambda pair: pair[0])
    if len(others) >= 7:
        abroad = sum(isinstance(cell.raw, str) and " " not in cell.raw.strip() for cell in others.values()) >= 7
        further = [pair for run in runs_of_days(others, abroad) for pair in run[: len(run) // 7 * 7]]
        first = headers[further[0][0]] if further else None
        if first and len(dict(further)) == len(further):
            done, not_done = (f"The days from here on were {verb} as a further week." for verb in ("read", "not read"))
            if findings.assume(first, "further week", done, not_done, "To have them read, head them Mon … Sun."):
                return sorted(found + further)
    return found


def numbered(found: Columns, headers: Headers, anchor: Cell, findings: Findings, whole_weeks: bool) -> Columns:
    """Each column with its day from week 1's Monday: negative before it, when a week starts earlier."""
    weekdays = [day for _, day in found]
    first = weekdays[0] if found else 0
    in_order = all(day == (first + index) % 7 for index, day in enumerate(weekdays))
    if not is_whole(found) and not (in_order and len(found) > 7 and not whole_weeks):
        _blame_lacking(found, headers, anchor, findings)
        return []
    if in_order:
        # Consecutive days are read as such: a Sunday in front is the day before the Monday beside it.
        return [(column, index - (7 - first) % 7) for index, (column, _) in enumerate(found)]
    numbers = [re.search("[0-9]+", text_of(headers[column].raw)) for column, _ in found]
    days = [(col, 7 * (int(n[0]) - 1 if n and len(found) > 7 else 0) + day) for (col, day), n in zip(found, numbers)]
    if sorted(day for _, day in days) != list(range(len(days))):
        stray = next(column for index, (column, day) in enumerate(found) if day != (first + index) % 7)
        findings.blame(
            headers[stray],
            'The days are out of order, so it is unclear which week this is in. Sort them, or head them "Mon wk 2".',
        )
    return days


def _blame_lacking(found: Columns, headers: Headers, anchor: Cell, findings: Findings) -> None:
    weekdays = [day for _, day in found]
    weeks = max(map(weekdays.count, range(7))) or 1
    lacking = [wording.DAYS[day] for day in range(7) if weekdays.count(day) < weeks]
    unknown = [
        cell
        for column, cell in sorted(headers.items())
        if column > anchor.column and column not in dict(found) and not says(f"{REMARKS}|{LABELS}", cell.raw)
    ]
    if len(unknown) >= (len(lacking) if found else 1):
        message = f"{unknown[0].shown} was not understood as a day. Head the days Mon … Sun, or with their dates."
        findings.blame(unknown[0], message)
    elif len(found) == 8 and len(lacking) == 6:
        column, day = next(pair for pair in reversed(found) if weekdays.count(pair[1]) > 1)
        findings.blame(headers[column], f"{wording.DAYS[day]} is there twice. Keep one, or add the rest of its week.")
    else:
        at, line = headers[found[-1][0]] if found else anchor, anchor.grid.column_word
        findings.blame(at, f"Every week needs all seven days. Add a {line} for {wording.listing(lacking)}.")


def note_first_day(cell: Cell, first_day: int, findings: Findings) -> None:
    name = wording.DAY_NAMES[first_day % 7]
    findings.note(cell, f"The weeks start on {name}, so each {name} was read as coming before the Monday beside it.")
