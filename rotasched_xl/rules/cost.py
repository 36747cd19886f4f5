"""Cost: the rows of Pay, as a rule."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

from .. import wording
from ..pay import PayRow, Tariff
from ..rotation import OFF, Rotation
from ..shift import Shift
from ..workplace import Workplace
from .base import Mode, Reading, Rule, WorkplaceRule
from .facts import Staffed, weekly_minutes, window_sums
from .forms import Bill, Form, Machine, Total, Windows
from .machines import paid_by_week
from .remarks import Remark


@dataclass(frozen=True)
class Wages(Rule):
    """What one lap of a team's cycle costs. It has no row and no penalty: Weekly cost adds it up over the teams."""

    mode: Mode = Mode.SOFT
    name = "Wages"
    sees_on_call = True

    def _prices(self, problem: Workplace) -> list[dict[str, float]]:
        return _price_list(tuple(problem.pay), problem.team, tuple(problem.shifts))

    def _overtime(self, problem: Workplace) -> list[tuple[PayRow, float]]:
        tariff = Tariff(problem.pay, problem.team)
        return [(row, rate) for index, row in tariff.overtime_rows.items() if (rate := tariff.rates[index])]

    def measure(self, rotation: Rotation, problem: Workplace) -> Iterator[Reading]:
        prices = self._prices(problem)
        money = sum(prices[day % 7][code] for day, code in enumerate(rotation.days))
        for row, rate in self._overtime(problem):
            counted = Rotation(tuple(code if row.counts(code) else OFF for code in rotation.days))
            periods = window_sums(weekly_minutes(counted, problem), row.weeks)
            money += sum(max(0, minutes / 60 - (row.after or 0)) for minutes in periods) * rate / row.weeks
        yield Reading(money, money)

    def form(self, problem: Workplace) -> Form:
        prices = self._prices(problem)
        return Total(Machine(0, lambda _, weekday, code: (0, prices[weekday][code]), by_weekday=True), None, 0)

    def forms(self, problem: Workplace) -> Iterator[Form]:
        yield self.form(problem)
        for row, rate in self._overtime(problem):
            minutes = _counting_for(row, paid_by_week(problem))
            yield Windows(minutes, None, round(60 * (row.after or 0), 3), row.weeks, unit=60 * row.weeks / rate)


@lru_cache(maxsize=64)  # a search measures many rotations
def _price_list(pay: tuple[PayRow, ...], team: str, shifts: tuple[Shift, ...]) -> list[dict[str, float]]:
    """By weekday and code."""
    tariff = Tariff(pay, team)
    return [{OFF: 0, **{shift.code: tariff.price(shift, weekday) for shift in shifts}} for weekday in range(7)]


def _counting_for(row: PayRow, meter: Machine) -> Machine:
    return replace(meter, step=lambda state, day, code: meter.step(state, day, code if row.counts(code) else OFF))


class WeeklyCost(WorkplaceRule):
    name = "Weekly cost"
    family = "Cost"
    help = "What all staff cost in an average week, by the rows on Pay. Hard makes Max a budget."
    says = "[a cost of at most {allowance} a week|as low a cost as possible]"
    amount = "the whole workplace's cost in an average week, above Max (0)"
    unit = "money"

    def reading(self, staffed: Staffed) -> Reading:
        laps = (each.value for own, rotation in staffed.teams for each in Wages().measure(rotation, own))
        weekly = sum(laps) / staffed.problem.stagger
        return Reading(round(weekly, 6), round(max(0, weekly - self.allowance), 9))

    def tell(self, staffed: Staffed) -> list[Remark]:
        allowed = f"at most {wording.number(self.allowance)} is allowed" if self.allowance else "the less the better"
        return [Remark(f"An average week costs {self.reading(staffed).value:,.2f}; {allowed}")]

    def form(self, problem: Workplace) -> Form:
        return Bill(self.allowance)
