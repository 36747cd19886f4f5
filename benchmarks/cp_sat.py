"""The peer: a direct OR-Tools CP-SAT model, with a Boolean for each day and shift and clauses for the rules."""

from collections.abc import Callable, Iterable, Sequence
from itertools import combinations, product
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

from rotasched_xl import OFF, Problem, Rotation, Rule
from rotasched_xl.problem import rules_in_force
from rotasched_xl.rules.facts import paid_inside
from rotasched_xl.shift import DAY, minute_of

Literal = Any
WORKERS = 2
MINUTES = 60  # the objective counts sixtieths, so that a minute of excess is whole


class Answer(NamedTuple):
    status: str
    rotations: dict[str, Rotation] | None = None
    penalty: float | None = None


class Model:
    """One team's part."""

    def __init__(self, problem: Problem, sat: Any) -> None:
        self.problem, self.sat, self.days = problem, sat, 7 * problem.cycle_weeks
        self.on = [{code: self.sat.new_bool_var("") for code in (OFF, *problem.shift)} for _ in range(self.days)]
        self.costs: list[Any] = []
        self._weekends: list[Literal] = []
        for day, choices in enumerate(self.on):
            self.sat.add_exactly_one(choices.values())
            self.sat.add_bool_and(~choices[code] for code in problem.shift if not problem.offers(code, day))

    def holds(self, day: int, code: str) -> Literal:
        return self.on[day % self.days][code]

    def rotation(self, solver: Any) -> Rotation:
        return Rotation(tuple(next(code for code, chosen in day.items() if solver.value(chosen)) for day in self.on))

    def either(self, literals: Sequence[Literal]) -> Literal:
        if len(literals) == 1:
            return literals[0]
        self.sat.add_max_equality(either := self.sat.new_bool_var(""), literals)
        return either

    @property
    def weekends(self) -> list[Literal]:
        """Whether each is worked."""
        saturdays = range(5, self.days, 7)
        self._weekends = self._weekends or [
            self.either([~self.holds(d, OFF), ~self.holds(d + 1, OFF)]) for d in saturdays
        ]
        return self._weekends

    def never(self, rule: Rule, together: Iterable[Literal], amount: int = 1) -> None:
        clause = [~literal for literal in together]
        if rule.mode == "Soft":
            clause.append(broken := self.sat.new_bool_var(""))
            self.costs.append(broken * amount * round(rule.weight * MINUTES))
        self.sat.add_bool_or(clause)

    def at_most_zero(self, rule: Rule, values: Iterable[Any], most: float, unit: int = 1) -> None:
        excess = 0 if rule.mode == "Hard" else self.sat.new_int_var(0, round(most), "")
        self.costs.append(excess * round(rule.weight * MINUTES / unit))
        for value in values:
            self.sat.add(value <= excess)

    def within(self, rule: Rule, value: Any, low: float | None, high: float | None, most: int, unit: int = 1) -> None:
        beyond = [sign * (value - round(bound)) for sign, bound in ((-1, low), (1, high)) if bound is not None]
        self.at_most_zero(rule, beyond, max(most, low or 0), unit)

    def runs(self, rule: Rule, inside: Sequence[Literal]) -> None:
        size, low = len(inside), int(rule.min or 1)
        for first in range(size):
            if rule.max is not None:
                self.never(rule, (inside[(first + ahead) % size] for ahead in range(int(rule.max) + 1)))
            for length in range(1, low):
                # Hard, the days between need no mention, and the shorter clause propagates better.
                held = range(length if rule.mode == "Soft" else 1)
                run = [inside[(first + ahead) % size] for ahead in held]
                self.never(rule, [~inside[first - 1], *run, ~inside[(first + length) % size]], low - length)

    def gaps(self, rule: Rule) -> None:
        for first in (shift for shift in self.problem.shifts if rule.counts(shift.code)):
            for second in self.problem.shifts:
                off = int(second.code in rule.shifts)  # a run of nights goes on
                while (off + 1) * DAY + second.start_minute - first.end_minute < 60 * (rule.min or 0):
                    self.sequence(rule, [first.code, *[OFF] * off, second.code])
                    off += 1

    def sequence(self, rule: Rule, codes: Sequence[str]) -> None:
        for day in range(self.days):
            self.never(rule, (self.holds(day + ahead, code) for ahead, code in enumerate(codes)))

    def weekly_rest(self, rule: Rule) -> None:
        """Some stretch is free: one from the week's start, or from a time at which a shift ends."""
        opens, length = minute_of(self.problem.day_starts_at), 60 * (rule.min or 0)
        times = [
            (d, s.code, d * DAY + s.start_minute, d * DAY + s.end_minute)
            for d in range(-1, 8)
            for s in self.problem.shifts
        ]
        starts = {opens, *(end for *_, end in times if opens <= end <= opens + 7 * DAY - length)}
        for monday in range(0, self.days, 7):
            free = {start: self.sat.new_bool_var("") for start in sorted(starts)}
            for start, chosen in free.items():
                busy = (
                    self.holds(monday + d, code)
                    for d, code, begins, end in times
                    if begins < start + length and start < end
                )
                self.sat.add_bool_and(~each for each in busy).only_enforce_if(chosen)
            self.never(rule, (~chosen for chosen in free.values()))

    def rest_in_any_period(self, rule: Rule) -> None:
        """Each shift needs a long rest that begins, where some shift ends, in time."""
        shifts, length, days = self.problem.shifts, 60 * (rule.min or 0), rule.length or 1
        rests = [{end: self.sat.new_bool_var("") for end in {s.end_minute for s in shifts}} for _ in self.on]
        for day, after in enumerate(rests):
            for end, free in after.items():
                busy = (
                    self.holds(day + ahead, s.code)
                    for ahead, s in product(range(days + 1), shifts)
                    if ahead * DAY + s.start_minute < end + length and end < ahead * DAY + s.end_minute
                )
                self.sat.add_bool_and(~each for each in busy).only_enforce_if(free)
        for day, first in product(range(self.days), shifts):
            in_time = (
                free
                for ahead in range(days)
                for end, free in rests[(day + ahead) % self.days].items()
                if first.end_minute <= ahead * DAY + end <= first.start_minute + days * DAY - length
            )
            self.never(rule, [self.holds(day, first.code), *(~free for free in in_time)])

    def hours_in_any_period(self, rule: Rule) -> None:
        shifts, days, most = self.problem.shifts, rule.length or 1, round(60 * (rule.max or 0))
        for day in range(self.days):
            excess = 0 if rule.mode == "Hard" else self.sat.new_int_var(0, days * DAY, "")
            self.costs.append(excess * round(rule.weight * MINUTES / 60))
            for first in shifts:
                paid = sum(
                    self.holds(day + ahead, s.code) * round(paid_inside(s, first.start_minute + (days - ahead) * DAY))
                    for ahead, s in product(range(days + 1), shifts)
                )
                self.sat.add(paid - excess <= most).only_enforce_if(self.holds(day, first.code))

    def hours(self, rule: Rule) -> None:
        weeks = rule.length or self.problem.cycle_weeks
        low, high = (None if bound is None else bound * 60 * weeks for bound in (rule.min, rule.max))
        for monday in range(0, self.days if rule.length else 1, 7):
            days = range(monday, monday + 7 * weeks)
            paid = sum(self.holds(day, s.code) * round(s.paid_minutes) for day in days for s in self.problem.shifts)
            self.within(rule, paid, low, high, 7 * weeks * DAY, unit=60)

    def weekends_off(self, rule: Rule) -> None:
        self.weeks_off(rule, self.weekends)

    def sundays_off(self, rule: Rule) -> None:
        late = [shift.code for shift in self.problem.shifts if shift.runs_into_tomorrow]
        spoilers = ([~self.holds(d + 1, OFF), *(self.holds(d, code) for code in late)] for d in range(5, self.days, 7))
        self.weeks_off(rule, [self.either(each) for each in spoilers])

    def weeks_off(self, rule: Rule, worked: Sequence[Literal]) -> None:
        length = rule.length or len(worked)
        for first in range(len(worked) if rule.length else 1):
            off = length - sum(worked[(first + ahead) % len(worked)] for ahead in range(length))
            self.within(rule, off, rule.min, rule.max, length)

    def whole_weekends(self, rule: Rule) -> None:
        for saturday in range(5, self.days, 7):
            for worked, off in ((saturday, saturday + 1), (saturday + 1, saturday)):
                self.never(rule, [~self.holds(worked, OFF), self.holds(off, OFF)])

    def fridays(self, rule: Rule) -> None:
        for week, worked in enumerate(self.weekends):
            for code in rule.shifts:
                self.never(rule, [self.holds(7 * week + 4, code), ~worked])

    def shifts_per_week(self, rule: Rule) -> None:
        self.shifts_in(rule, 7, range(0, self.days, 7))

    def shifts_in_any_period(self, rule: Rule) -> None:
        self.shifts_in(rule, rule.length or self.days, range(self.days if rule.length else 1))

    def shifts_in(self, rule: Rule, days: int, firsts: range) -> None:
        codes = [code for code in self.problem.shift if rule.counts(code)]
        for first in firsts:
            counted = sum(self.holds(first + day, code) for day, code in product(range(days), codes))
            self.within(rule, counted, rule.min, rule.max, days)

    def same_shift(self, rule: Rule) -> None:
        for day in range(self.days):
            for code in self.problem.shift:
                self.never(rule, [self.holds(day, code), ~self.holds(day + 1, code), ~self.holds(day + 1, OFF)])

    def even_collaboration(self, rule: Rule) -> None:
        people, period = self.problem.head_count, self.problem.period
        met: list[list[Literal]] = [[] for _ in range(people)]
        for day in range(period):
            for group in self.problem.groups:
                column = [self.either([choices[code] for code in group]) for choices in self.on[day::period]]
                for first, second in combinations(range(people), 2):
                    both = self.sat.new_bool_var("")
                    self.sat.add_bool_and(column[first], column[second]).only_enforce_if(both)
                    self.sat.add_bool_or(~column[first], ~column[second], both)
                    met[second - first].append(both)
                    met[people - second + first].append(both)
        most, fewest = (self.sat.new_int_var(0, self.days, "") for _ in range(2))
        for together in met[1 : people // 2 + 1]:
            self.sat.add(sum(together) <= most)
            self.sat.add(sum(together) >= fewest)
        self.within(rule, most - fewest, None, rule.max or 0, self.days)


RULES: dict[str, Callable[[Model, Rule], None]] = {
    "Work block length": lambda model, rule: model.runs(rule, [~choices[OFF] for choices in model.on]),
    "Days off block length": lambda model, rule: model.runs(rule, [choices[OFF] for choices in model.on]),
    "Shift block length": lambda model, rule: model.runs(
        rule, [model.either([day[c] for c in rule.shifts]) for day in model.on]
    ),
    "Forbidden sequence": lambda model, rule: model.sequence(rule, rule.shifts),
    "Same shift in a block": Model.same_shift,
    "Rest between shifts": Model.gaps,
    "Rest after nights": Model.gaps,
    "Rest after a run": Model.gaps,
    "Rest in any period": Model.rest_in_any_period,
    "Hours in any period": Model.hours_in_any_period,
    "Shifts in any period": Model.shifts_in_any_period,
    "Sundays off": Model.sundays_off,
    "Weekly rest": Model.weekly_rest,
    "Whole weekends": Model.whole_weekends,
    "Weekends off": Model.weekends_off,
    "Working weekends in a row": lambda model, rule: model.runs(rule, model.weekends),
    "Friday needs weekend": Model.fridays,
    "Shifts per week": Model.shifts_per_week,
    "Average weekly hours": Model.hours,
    "Even collaboration": Model.even_collaboration,
}


COVER = ("Shortage", "Overstaffing")


def cover(problem: Problem, teams: Sequence[Model], rule: Rule) -> None:
    short, period, most = rule.name == "Shortage", problem.period, problem.head_count

    def present(counted: Iterable[Model], day: int, code: str) -> Any:
        return sum(choices[code] for team in counted for choices in team.on[day % period :: period])

    for (row, moments), day in product(zip(problem.rows, problem.moments), range(period)):
        if (need := row.on(day)) and (short or need.high is not None):
            counted = [team for team in teams if row.counts(team.problem.team)]
            people: list[Any] = [
                sum(present(counted, day + later, code) for later, code in moment) for moment in moments
            ]
            gaps = [need.low - each if short else each - need.high for each in people]
            teams[0].at_most_zero(rule, gaps, max(need.low, most))
    # With exact cover the count of days off is implied, and stating it helps the search.
    if short and not problem.demand_rows and {r.name for r in rules_in_force(problem) if r.mode == "Hard"} >= {*COVER}:
        for day in range(period):
            teams[0].sat.add(present(teams, day, OFF) == most - sum(problem.needed(c, day) for c in problem.shift))


def _is_stated(rule: Rule) -> bool:
    if rule.name in COVER:
        return not rule.max and not rule.length
    return rule.name in RULES and rule.mode != "Prefer" and not (rule.name == "Rest after a run" and rule.length)


def can_model(problem: Problem) -> bool:
    return bool(problem.people) and all(map(_is_stated, rules_in_force(problem)))


def solve(problem: Problem, seconds: float) -> Answer:
    """`seconds` is the solver's, and building the model comes on top."""
    sat = cp_model.CpModel()
    teams = [Model(own, sat) for own in problem.by_team]
    for rule in rules_in_force(problem):
        if rule.name in COVER:
            cover(problem, teams, rule)
        else:
            for team in (team for team in teams if rule.is_for(team.problem.team)):
                RULES[rule.name](team, rule)
    if any(rule.mode == "Soft" for rule in rules_in_force(problem)):
        sat.minimize(sum(cost for team in teams for cost in team.costs))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = WORKERS, seconds
    status = solver.solve(sat)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Answer("infeasible" if status == cp_model.INFEASIBLE else "timeout")
    rotations = {team.problem.team: team.rotation(solver) for team in teams}
    return Answer("optimal" if status == cp_model.OPTIMAL else "feasible", rotations, solver.objective_value / MINUTES)
