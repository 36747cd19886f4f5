"""Seeded problems small enough to try every rotation of, and that trial, which uses the plain measures alone."""

import datetime as dt
from dataclasses import replace
from itertools import product
from math import inf, prod
from random import Random

from rotasched_xl import DemandRow, Need, Team, Week
from rotasched_xl.checking.checker import check_rule, measure
from rotasched_xl.checking.validation import faults
from rotasched_xl.pay import PayRow
from rotasched_xl.problem import FixedCell, Problem, Shift, rules_in_force
from rotasched_xl.rotation import OFF, Rotation
from rotasched_xl.rules import CATALOGUE, Mode
from rotasched_xl.rules.base import AllowanceRule, WorkplaceRule
from rotasched_xl.rules.cover import CoverRule
from rotasched_xl.rules.implied import NoOverlap

TIMES = [(6, 14), (14, 22), (22, 6), (7, 19), (19, 7), (8, 8), (0, 0), (23, 9.5), (5.25, 13)]
KINDS = list(CATALOGUE.values())
BOUNDS = {
    "money": [0, 20, 35, 50.5, 80],
    "hours": [0, 8, 11, 12.5, 16, 24, 36, 50, 100, 170],
    "hours a week": [0, 8, 12, 20.5, 24, 40],
    "days": [0, 1, 2, 2, 3, 3, 4, 6, 8, 15],
}


def clock_time(hours):
    return dt.time(int(hours), round(hours % 1 * 60))


def random_rule(kind, random, codes, weeks, hard_share=0.35):
    choices = BOUNDS.get(kind.unit, [0, 1, 1, 2, 2, 3, 4])
    low, high = sorted(random.choices(choices, k=2))
    blank = random.choice(["min", "max", None]) if {"Min", "Max"} <= set(kind.uses) else None
    if (kind.name == "Weekends off" or issubclass(kind, AllowanceRule)) and random.random() < 0.3:
        low = high = None
    shifts = random.sample(codes, random.randint(int("Shifts" in kind.needs), len(codes)))
    if kind.name in ("Rest after nights", "Rest after a run"):  # which refuse a code that is on call alone
        shifts = ["A" if code == "B" else code for code in shifts]
    if kind.name == "Forbidden sequence":
        shifts = random.choices([*codes, OFF], k=random.choice([1, 2, 2, 3, 9]))
    if kind.name == "Weekend pattern":
        shifts = random.choices("x-", k=random.choice([size for size in range(1, weeks + 1) if weeks % size == 0]))
    has_length = "Length" in kind.needs or ("Length" in kind.uses and random.random() < 0.7)
    return kind(
        mode=Mode.HARD if random.random() < hard_share else Mode.SOFT,
        min=low if "Min" in kind.uses and blank != "min" else None,
        max=high if "Max" in kind.uses and blank != "max" else None,
        length=random.choice([1, 1, 2, 3, 7, 8, 10, 30] if "any period" in kind.name else [1, 2, 3, 4, 5])
        if has_length
        else None,
        shifts=shifts if "Shifts" in kind.uses else (),
        weight=random.choice([1, 2, 5, 0.5, 30, 2000]),
    )


def random_shifts(random, count):
    return [
        with_duties(
            Shift(code, clock_time(start), clock_time(end), random.choice([0, 0, 30]), random.choice(["", "", "G"])),
            random,
        )
        for code, (start, end) in zip("ABC", random.sample(TIMES, count))
    ]


def with_duties(shift, random):
    """Some are split, some have on call after them, and B may be on call alone."""
    kind = random.randrange(8)
    if kind == 0:
        return replace(shift, gaps=[tuple(clock_time((shift.start_minute / 60 + hours) % 24) for hours in (2, 4.5))])
    if kind == 1:
        return replace(shift, on_call=(shift.end, dt.time(8)), call_hours=1.5 * (shift.end != dt.time(7)))
    if kind < 6 and shift.code == "B":
        return Shift("B", None, None, on_call=(shift.start, shift.end), call_hours=random.choice([0, 2, 7]))
    return shift


def random_week(random):
    return Week(random.choice([0, 0, 0, 1, 4, 6, 6]), random.choice([None, None, dt.time(0), dt.time(3), dt.time(12)]))


def random_pay(random, teams=()):
    weeks, only = random.choice([1, 1, 2, 3]), random.choice([(), (), ("A",)])
    return [
        PayRow("Base", "base", amount=random.choice([1, 1.25])),
        PayRow("Nights", random.choice(["hours", "whole shift"]), (), dt.time(20), dt.time(6), percent=30, teams=teams),
        PayRow(
            "Overtime", "overtime", percent=50, after=weeks * random.choice([0, 7.5, 12, 20]), weeks=weeks, shifts=only
        ),
    ]


def tiny_problem(seed, most_rotations=1500):
    """Problem `seed` always holds rule `seed` of the catalogue, so that a run of seeds covers them all."""
    random = Random(seed)
    kind = KINDS[seed % len(KINDS)]
    shapes = [(2, 1, 1), (3, 1, 1), (4, 1, 1), (2, 2, 1), (2, 2, 2)]
    if kind.family != "Collaboration":
        shapes += [(1, 1, 1), (1, 1, 1), (1, 2, 2), (1, 2, 1)]
    people, stagger, demand_weeks = random.choice(shapes)
    shifts = random_shifts(random, random.choice([1, 2, 2, 3]) if kind.name != "Forward rotation" else 3)
    codes = [shift.code for shift in shifts]
    demand = {code: [0] * 7 * demand_weeks for code in codes}
    # Days around the weekend come first: that is where the last week joins the first.
    days = sorted(range(7 * demand_weeks), key=lambda day: random.random() + 0.4 * (day % 7 not in (0, 4, 5, 6)))
    for day in days + days:
        code = random.choice(codes)
        before, demand[code][day] = demand[code][day], random.randint(1, min(people + 1, 3))
        if count_rotations(Problem(shifts, demand, (), people, stagger)) > most_rotations:
            demand[code][day] = before
    kinds = [kind, *random.choices(KINDS, k=random.randint(1, 4)), *(k for k in KINDS[:2] if random.random() < 0.5)]
    rules = [random_rule(each, random, codes, people * stagger) for each in kinds]
    fixed = [
        FixedCell(random.randint(1, people * stagger), random.choice(days[:3]) % 7, random.choice([*codes, OFF, OFF]))
        for _ in range(3 if kind.name == "Fixed days" else random.choice([0, 0, 0, 1, 2]))
    ]
    day_starts_at = clock_time(random.choice([0, 7, 9, 22.5]))
    week = random_week(random)
    return Problem(
        shifts, demand, rules, people, stagger, day_starts_at, fixed=fixed, week=week, pay=random_pay(random)
    )


def tiny_workplace(seed, most_rotations=1500):
    """Two teams or one, under overlapping rows with ranges and with times, some of them across midnight."""
    random = Random(seed)
    sizes, stagger = random.choice(
        [((1, 1), 1), ((1, 2), 1), ((2, 1), 1), ((2, 2), 1), ((1, 1), 2), ((2,), 1), ((3,), 1)]
    )
    teams = [Team(name, people) for name, people in zip("XY", sizes)]
    shifts = random_shifts(random, random.choice([2, 2, 3]))
    codes, rows, at_work = [shift.code for shift in shifts], [], [shift for shift in shifts if shift.is_work]

    def some_teams():
        return random.choice([(), (), *((team.name,) for team in teams)])

    for _ in range(12):
        shift, days = random.choice(at_work), [None] * 7
        low = random.choice([0, 1, 1, 1, 2])
        days[random.choice([0, 0, 5, 6, 6])] = Need(low, random.choice([low, low, low + 1, None]))
        times = (shift.start, random.choice(at_work).end) if random.random() < 0.4 else None
        row = DemandRow(days, () if times else random.sample(codes, random.choice([1, 2])), times, some_teams())
        problem = Problem(shifts, {}, (), None, stagger, teams=teams, demand_rows=[*rows, row])
        if not any(faults(problem)) and count_rotations(problem) <= most_rotations:
            rows.append(row)
    kinds = [KINDS[seed % len(KINDS)], *random.choices(KINDS, k=2), *(k for k in KINDS[:2] if random.random() < 0.4)]
    rules = [random_rule(kind, random, codes, stagger, hard_share=0.25) for kind in kinds]
    rules = [rule if isinstance(rule, WorkplaceRule) else replace(rule, teams=some_teams()) for rule in rules]
    fixed = [
        FixedCell(1, random.choice([0, 6]), random.choice([*codes, OFF, OFF]), team=random.choice(teams).name)
        for _ in range(random.choice([0, 0, 1]))
    ]
    week, pay = random_week(random), random_pay(random, some_teams())
    return Problem(shifts, {}, rules, None, stagger, fixed=fixed, teams=teams, demand_rows=rows, week=week, pay=pay)


def choices(problem):
    """For one team, what each day of its cycle may hold."""
    return [[c for c in (OFF, *problem.shift) if problem.offers(c, day)] for day in range(7 * problem.cycle_weeks)]


def count_rotations(problem):
    return prod(len(day) for own in problem.by_team for day in choices(own))


def _keeping_its_own_rules(own, rules):
    """Each rotation of one team that breaks no Hard rule of the team's, after what it costs by the Soft ones."""
    its_rules = [rule for rule in (*rules, NoOverlap()) if not isinstance(rule, WorkplaceRule) and rule.applies_to(own)]
    hard, soft = ([rule for rule in its_rules if rule.mode is mode] for mode in (Mode.HARD, Mode.SOFT))
    for rotation in map(Rotation, product(*choices(own))):
        if not any(check_rule(rule, rotation, own).amount for rule in hard):
            yield sum(check_rule(rule, rotation, own).penalty for rule in soft), rotation


def _candidates(problem, rules):
    for each in product(*(_keeping_its_own_rules(own, rules) for own in problem.by_cycle)):
        penalties, rotations = zip(*each)
        yield sum(penalties), rotations


def valid_rotations(problem, rules=None):
    """Every rotation, or set of one for each team, that breaks no Hard rule, measured."""
    rules = rules_in_force(problem) if rules is None else rules
    measured = (measure(rotations, problem, rules) for _, rotations in _candidates(problem, rules))
    return (checked for checked in measured if checked.valid)


def least_penalty(problem):
    """Of those, or None. Cover is slow to measure, so that is done once for all that put the same people on duty."""
    rules, period, best, for_cover = rules_in_force(problem), problem.period, inf, {}
    for own_penalty, rotations in sorted(_candidates(problem, rules), key=lambda pair: pair[0]):
        on_duty = tuple(tuple(sorted(each.days[day::period])) for each in rotations for day in range(period))
        if own_penalty + for_cover.get(on_duty, 0) < best:
            checked = measure(rotations, problem, rules)
            covering = (check for check in checked.checks if isinstance(check.rule, CoverRule))
            for_cover[on_duty] = sum(inf if check.breaks_hard else check.penalty for check in covering)
            best = min(best, checked.penalty if checked.valid else inf)
    return best if best < inf else None
