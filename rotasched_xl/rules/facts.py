"""Plain facts about a rotation, shared by the rules and the figures."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from math import gcd
from typing import NamedTuple

from ..demand import DemandRow, Moment, Need, Piece
from ..rotation import OFF, SATURDAY, SUNDAY, Rotation
from ..shift import DAY, Shift
from ..workplace import Workplace


def shift_times(rotation: Rotation, problem: Workplace) -> list[tuple[int, int, int]]:
    """(day, start, end) of every shift, in minutes from the start of the cycle."""
    shift = problem.shift
    return [
        (day, day * DAY + shift[code].start_minute, day * DAY + shift[code].end_minute)
        for day, code in enumerate(rotation.days)
        if code != OFF
    ]


def rests(rotation: Rotation, problem: Workplace) -> dict[int, int]:
    """For each worked day, the minutes from the end of its shift to the start of the next one."""
    times = shift_times(rotation, problem)
    starts = [start for _, start, _ in times[1:]] + [start + len(rotation) * DAY for _, start, _ in times[:1]]
    return {day: start - end for (day, _, end), start in zip(times, starts)}


def weekly_minutes(rotation: Rotation, problem: Workplace) -> list[float]:
    week = problem.week
    weeks = week.divided(rotation.days)
    minutes = [sum(map(problem.paid_minutes, codes)) for codes in weeks]
    for index, codes in enumerate(weeks) if week.time is not None else ():
        for shift, weekday in ((codes[0], week.weekday), (codes[-1], week.last_weekday)):
            before, _, after = week.shares(problem.shift[shift], weekday) if shift != OFF else (0, 0, 0)
            minutes[index - 1] += before
            minutes[index] -= before + after
            minutes[(index + 1) % len(weeks)] += after
    return minutes


def staffing(rotation: Rotation, problem: Workplace) -> list[Counter[str]]:
    """The people on each shift, for each day of the period."""
    return [Counter(rotation.days[day :: problem.period]) for day in range(problem.period)]


def people_at(moment: Moment, day: int, teams: Iterable[list[Counter[str]]]) -> int:
    """`teams` holds the staffing of each team that counts."""
    people = 0
    for days in teams:
        for later, code in moment:
            people += days[(day + later) % len(days)].get(code, 0)
    return people


class Covered(NamedTuple):
    """One cell of Demand on one day of the period, and the people that it counts in each piece of its row."""

    row: DemandRow
    day: int
    need: Need | None
    pieces: tuple[Piece, ...]
    people: tuple[int, ...]

    @property
    def fewest(self) -> int:
        return min(self.people)

    @property
    def most(self) -> int:
        return max(self.people)

    @property
    def missing(self) -> int:
        return max(0, self.need.low - self.fewest) if self.need else 0

    @property
    def extra(self) -> int:
        return max(0, self.most - self.need.high) if self.need and self.need.high is not None else 0

    @property
    def missing_hours(self) -> float:
        """On a row by time: one for each person and hour."""
        low = self.need.low if self.need else 0
        return (
            sum(max(0, low - people) * (last - first) for (first, last, _), people in zip(self.pieces, self.people))
            / 60
        )


@dataclass(frozen=True)
class Staffed:
    """The whole workplace, with a rotation for each team."""

    problem: Workplace
    teams: Sequence[tuple[Workplace, Rotation]]

    @cached_property
    def staffing(self) -> list[list[Counter[str]]]:
        return [staffing(rotation, self.problem) for _, rotation in self.teams]

    @cached_property
    def cover(self) -> tuple[Covered, ...]:
        """Day by day, and row by row within a day."""
        problem = self.problem
        counted = [
            [days for (own, _), days in zip(self.teams, self.staffing) if row.counts(own.team)] for row in problem.rows
        ]
        return tuple(
            Covered(row, day, row.on(day), pieces, tuple([people_at(piece.moment, day, teams) for piece in pieces]))
            for day in range(problem.period)
            for row, pieces, teams in zip(problem.rows, problem.pieces, counted)
        )

    @cached_property
    def unfilled(self) -> int:
        return sum([cell.missing for cell in self.cover])

    @cached_property
    def extra(self) -> int:
        return sum([cell.extra for cell in self.cover])


def meetings(rotation: Rotation, problem: Workplace) -> list[int]:
    """The first person's meetings with the second, the third, and so on, over one cycle."""
    length = len(rotation)
    offsets = range(problem.period, length, problem.period)
    counts = [0] * len(offsets)
    for group in problem.groups:
        # One bit for each day keeps this quick for thousands of people.
        mine = int("".join(["1" if code in group else "0" for code in rotation.days]), 2)
        twice = mine << length | mine
        for colleague, offset in enumerate(offsets[: (len(offsets) + 1) // 2]):
            counts[colleague] += (mine & twice >> offset).bit_count()
    # Meeting the person k places ahead is meeting the one k places behind, seen from the other side.
    return [counts[min(colleague, len(counts) - 1 - colleague)] for colleague in range(len(counts))]


def meetings_across(mine: Rotation, theirs: Rotation, problem: Workplace) -> list[float]:
    """Average meetings, over one of my cycles, between person i of my team and person j of theirs.

    They are at index j - i, modulo the length: the cycles drift past each other, and only that difference lasts.
    """
    period = problem.period
    their_people = len(theirs) // period
    classes = gcd(len(mine) // period, their_people)
    counts = [0] * classes
    for group in problem.groups:
        for day in range(period):
            ours, others = (
                Counter(lap % classes for lap, code in enumerate(each.days[day::period]) if code in group)
                for each in (mine, theirs)
            )
            for first, here in ours.items():
                for second, there in others.items():
                    counts[(second - first) % classes] += here * there
    return [met * classes / their_people for met in counts]


def window_sums(values: Sequence[float], length: int) -> list[float]:
    """The sum of `length` values from each one, going round the cycle as often as it takes."""
    laps, rest = divmod(length, len(values))
    whole, before = laps * sum(values), list(accumulate([*values, *values[:rest]], initial=0))
    return [whole + before[start + rest] - before[start] for start in range(len(values))]


def paid_inside(shift: Shift, minutes: float) -> float:
    """What a shift counts in a period that ends so many minutes after the midnight before it."""
    return min(shift.worked_minutes, shift.on_duty_before(minutes)) + shift.call_before(minutes)


def minutes_in_periods(rotation: Rotation, problem: Workplace, days: int) -> dict[int, float]:
    """For each worked day, the paid minutes inside `days` × 24 hours from the start of its shift."""
    # Only the shifts of the last two days can be cut by the end.
    uncut = window_sums([problem.paid_minutes(code) for code in rotation.days], days - 1)
    found = {}
    for day, code in enumerate(rotation.days):
        if code in problem.work:
            found[day], closes = uncut[day], days * DAY + problem.shift[code].start_minute
            for later in (days - 1, days):
                if (last := rotation.on(day + later)) != OFF:
                    found[day] += paid_inside(problem.shift[last], closes - later * DAY)
    return found


def runs_into_tomorrow(code: str, problem: Workplace) -> bool:
    return code != OFF and problem.shift[code].runs_into_tomorrow


def sundays_off(rotation: Rotation, problem: Workplace) -> list[bool]:
    """No work and no call from 00:00 to 24:00, so that a Saturday night spoils one."""
    return [week[SUNDAY] == OFF and not runs_into_tomorrow(week[SATURDAY], problem) for week in rotation.weeks]
