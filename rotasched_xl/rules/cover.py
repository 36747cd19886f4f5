"""Cover: the people scheduled against the people needed."""

from abc import abstractmethod
from collections.abc import Iterator
from itertools import groupby
from typing import ClassVar

from .. import wording
from ..demand import DemandRow, Need
from ..rotation import OFF
from ..shift import DAY
from ..workplace import Workplace
from .base import Reading, WorkplaceRule
from .facts import Covered, Staffed
from .forms import Cover, Form, Kinds, Spare, shifts_worth
from .remarks import Remark

BY_TIME = "On a row by time, Length hours count as one shift."


def _stretch_of_time(first: int, last: int) -> str:
    if (first, last) == (0, DAY):
        return "all day"
    end = "24:00" if last == DAY else wording.clock(last)
    return f"from {wording.clock(first)} to {end}{' the next day' * (first >= DAY)}"


class CoverRule(WorkplaceRule):
    family = "Cover"
    unit = "people"
    length_unit = "hours"
    uses: ClassVar[tuple[str, ...]] = ("Max", "Length")
    words: ClassVar[tuple[str, str]]  # before and after the people

    @abstractmethod
    def beyond(self, need: Need, people: int) -> int:
        """The people who are missing, or too many, at one moment."""

    def price(self, people: int) -> int:
        return people

    def above_allowance(self, total: float) -> float:
        return max(0, total - self.allowance)

    def _amount(self, cell: Covered) -> float:
        assert cell.need
        if not cell.row.times:  # most cells, and a search measures them again and again
            return self.price(self.beyond(cell.need, cell.people[0]))
        prices = [self.price(self.beyond(cell.need, people)) for people in cell.people]
        if not self.length:
            return max(prices)
        return sum(
            price * shifts_worth(last - first, self.length) for price, (first, last, _) in zip(prices, cell.pieces)
        )

    def reading(self, staffed: Staffed) -> Reading:
        total, places = 0.0, []
        for cell in staffed.cover:
            if cell.need and (amount := self._amount(cell)):
                total += amount
                times = f" ×{wording.number(amount)}" if amount != 1 else ""
                places.append(f"{wording.day_label(cell.day)} {cell.row.label}{times}")
        return Reading(wording.tidy(total), self.above_allowance(total), note="; ".join(places))

    def tell(self, staffed: Staffed) -> Iterator[Remark]:
        """Cover repeats with the period, so a gap is no one week's."""
        weeks, place = staffed.problem.stagger, staffed.problem.week.place
        alike: dict[tuple[int, DemandRow, str], list[Covered]] = {}
        for cell in staffed.cover:
            if cell.need and self._amount(cell):
                alike.setdefault((cell.day % 7, cell.row, self._in_words(cell, cell.need)), []).append(cell)
        for (weekday, _, words), found in alike.items():
            numbers = wording.listing(
                [str(week + 1) for week in sorted(place(cell.day, 7 * weeks)[0] for cell in found)]
            )
            when = f", in week{'s' * (len(found) > 1)} {numbers} of every {weeks}" if len(found) < weeks else ""
            yield Remark(f"{wording.DAY_NAMES[weekday]}s {words}{when}", cells=tuple(found))

    def _in_words(self, cell: Covered, need: Need) -> str:
        """Such as "lack one person from 07:00 to 09:00 and 2 people from 09:00 to 12:00"."""
        row, (verb, after), said = cell.row, self.words, []
        for gap, run in groupby(zip(cell.pieces, cell.people), lambda pair: self.beyond(need, pair[1])):
            if gap:
                pieces = [piece for piece, _ in run]
                people = "one person" if gap == 1 else f"{gap} people"
                people += f" from {wording.listing(row.teams, 'or')}" if row.teams else ""
                where = f"on {wording.listing(row.shifts, 'or')}"
                if row.times:
                    where = _stretch_of_time(pieces[0].first, pieces[-1].last)
                said.append(f"{people}{after} {where}")
        return f"{verb} {wording.listing(said)}"


class Shortage(CoverRule):
    name = "Shortage"
    help = f"Every shift gets the people that Demand asks for. Max allows that many unfilled places in all. {BY_TIME}"
    says = "[at most {allowance:shift} may stay unfilled|every shift gets the people that Demand asks for]"
    amount = "people missing, summed over the rows of Demand and the days of Weeks between people weeks, above Max (0)"
    words = "lack", ""

    def beyond(self, need: Need, people: int) -> int:
        return max(0, need.low - people)

    def form(self, problem: Workplace) -> Form:
        return Cover(False, self.allowance, self.length)


class Overstaffing(CoverRule):
    name = "Overstaffing"
    help = f"No shift gets more people than Demand asks for. Max allows that many extra places in all. {BY_TIME}"
    says = "[at most {allowance:shift} may be worked beyond Demand|no shift gets more people than Demand asks for]"
    amount = "people too many, summed in the same way, above Max (0)"
    words = "have", " too many"

    def beyond(self, need: Need, people: int) -> int:
        return 0 if need.high is None else max(0, people - need.high)

    def form(self, problem: Workplace) -> Form:
        return Cover(True, self.allowance, self.length)


class SparePeople(CoverRule):
    name = "Spare people"
    help = f"Few people above the least that Demand asks for, and those spread out. Max allows some anywhere. {BY_TIME}"
    says = "[at most {allowance:1 person/# people}|nobody] above the least that Demand asks for, on any shift"
    amount = "for each cell of Demand with k people above its lower bound plus Max (0): 1 + 2 + … + k, summed"
    words = "have", " to spare"

    def beyond(self, need: Need, people: int) -> int:
        return max(0, people - need.low - int(self.allowance))

    def price(self, people: int) -> int:
        return people * (people + 1) // 2

    def above_allowance(self, total: float) -> float:
        return total  # Max was allowed in each cell

    def form(self, problem: Workplace) -> Form:
        return Spare(int(self.allowance), self.length)


class KindsOfShift(WorkplaceRule):
    name = "Kinds of shift"
    family = "Cover"
    help = "How many different shifts are used in all. List many on Shifts, and Solve picks a few."
    says = "[at most {allowance:1 kind/# kinds} of shift|as few kinds of shift as possible] in use"
    amount = "the codes that anyone is given, above Max (0)"
    unit = "shifts"

    def _used(self, staffed: Staffed) -> list[str]:
        given = set[str]().union(*(rotation.days for _, rotation in staffed.teams)) - {OFF}
        return [code for code in staffed.problem.shift if code in given]

    def reading(self, staffed: Staffed) -> Reading:
        used = self._used(staffed)
        return Reading(len(used), max(0, len(used) - self.allowance), note=", ".join(used))

    def tell(self, staffed: Staffed) -> list[Remark]:
        used = self._used(staffed)
        allowed = f"at most {wording.number(self.allowance)} may be" if self.allowance else "the fewer the better"
        return [Remark(f"{wording.count(len(used), 'kind')} of shift in use ({', '.join(used)}); {allowed}")]

    def form(self, problem: Workplace) -> Form:
        return Kinds(self.allowance)
