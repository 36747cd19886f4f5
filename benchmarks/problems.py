"""Seeded problems of the kinds that the targets name."""

import datetime as dt
from dataclasses import replace
from itertools import pairwise
from random import Random

from rotasched_xl import DemandRow, Need, Team
from rotasched_xl.problem import Problem, Shift
from rotasched_xl.rules import Rule, rule

THREE_SHIFTS = [
    Shift("D", dt.time(6), dt.time(14)),
    Shift("A", dt.time(14), dt.time(22)),
    Shift("N", dt.time(22), dt.time(6)),
]


def block_problem(seed: int) -> Problem:
    """In the manner of Musliu's: exact cover, block lengths and forbidden sequences. Some are infeasible."""
    random = Random(seed)
    people = random.choice([9, 12, 16, 24, 32, 48, 64, 96, 150])
    shares = [random.uniform(1, 3), random.uniform(1, 2), random.uniform(0.5, 1.5)]
    load = random.uniform(0.62, 0.74) * people / sum(shares)
    weekend = random.choice([1, 1, 0.8, 0.6])
    demand = {
        shift.code: [round(load * share * (weekend if day > 4 else 1) * random.uniform(0.95, 1.08)) for day in range(7)]
        for shift, share in zip(THREE_SHIFTS, shares)
    }
    sequences = ["N D", "N A", "A D"] + (["N - N", "A - D", "N - A", "N - D"] if random.random() < 0.4 else [])
    rules = [
        rule("Shortage"),
        rule("Overstaffing"),
        rule("Work block length", min=random.choice([3, 4]), max=random.choice([5, 6, 7])),
        rule("Days off block length", min=random.choice([1, 2]), max=random.choice([3, 4])),
        *(
            rule("Shift block length", min=random.choice([2, 2, 3]), max=random.randint(4, 7), shifts=code)
            for code in demand
        ),
        *(rule("Forbidden sequence", shifts=sequence) for sequence in sequences),
    ]
    return Problem(THREE_SHIFTS, demand, rules, people)


def ward_rules(nights: list[str]) -> list[Rule]:
    return [
        rule("Rest between shifts", min=11),
        rule("Weekly rest", min=35),
        rule("Work block length", max=6),
        rule("Shift block length", max=4, shifts=nights),
        rule("Rest after nights", min=48, shifts=nights),
        rule("Whole weekends"),
        rule("Working weekends in a row", max=2),
        rule("Average weekly hours", max=40, length=4),
        rule("Work block length", "Soft", min=3, weight=10),
        rule("Days off block length", "Soft", min=2, max=5, weight=10),
        rule("Even collaboration", "Soft", weight=2),
    ]


def many_shifts(seed: int, people: int = 40, weeks: int = 1, more_rules: bool = False) -> Problem:
    """Twelve shift types at odd times under a ward's rules; with `more_rules`, twenty active rules."""
    random = Random(seed)
    shifts = []
    for index, hour in enumerate([5, 6, 7, 8, 9, 11, 12, 13, 15, 16, 21, 22]):
        start = 60 * hour + random.choice([0, 10, 15, 30, 45])
        end = (start + random.choice([450, 480, 495, 510, 540])) % 1440
        shifts.append(Shift(f"S{index + 1}", dt.time(*divmod(start, 60)), dt.time(*divmod(end, 60)), 30))
    demand: dict[str, list[int]] = {shift.code: [] for shift in shifts}
    for _ in range(weeks):
        for day in range(7):
            if day < 6:
                places = round(people * (0.68 if day < 5 else 0.45))
                today = [*demand, *random.choices(list(demand), k=places - len(demand))]
            for code, days in demand.items():
                days.append(today.count(code))
    rules = ward_rules(["S11", "S12"])
    if more_rules:
        rules += [
            rule("Daily rest", min=11),
            rule("Shifts per week", "Soft", min=3, max=5, weight=5),
            rule("Days off after long block", "Soft", min=2, length=5, weight=5),
            rule("Weekends off", "Soft", min=1, length=3, weight=5),
            rule("Friday needs weekend", "Soft", shifts="S11 S12", weight=3),
            rule("Forbidden sequence", shifts="S12 - S1"),
            rule("Long breaks", "Soft", min=2, length=4, weight=5),
        ]
    return Problem(shifts, demand, rules, people, day_starts_at=dt.time(7))


def call_centre(seed: int, starts: int) -> Problem:
    """Eight-hour shifts that start all round the clock, demand by the hour, and 35 hours of rest in any 7 days."""
    random = Random(seed)
    clock = [dt.time(*divmod(minute, 60)) for minute in range(0, 1440, 1440 // starts)]
    shifts = [Shift(f"S{at:%H%M}", at, at.replace(hour=(at.hour + 8) % 24), 30) for at in clock]

    def need(hour: int, day: int) -> Need:
        return Need(round((9 if 8 <= hour < 19 else 4) * (0.7 if day > 4 else 1) * random.uniform(0.8, 1.1)), None)

    rows = [
        DemandRow([need(hour, day) for day in range(7)], times=(dt.time(hour), dt.time((hour + 1) % 24)))
        for hour in range(24)
    ]
    rules = [
        rule("Rest between shifts", min=11),
        rule("Rest in any period", min=35, length=7),
        rule("Work block length", max=5),
        rule("Average weekly hours", min=34, max=38),
        rule("Days off block length", "Soft", min=2, weight=10),
        rule("Whole weekends", "Soft", weight=10),
    ]
    return Problem(shifts, {}, rules, 36, demand_rows=rows)


def planner_problem(seed: int) -> Problem:
    """Soft cover, and a ward's rules with some of them left out or turned into wishes."""
    random = Random(seed)
    people = random.choice([8, 12, 18, 24, 32, 50])
    weekend = random.choice([1, 0.8, 0.6])
    demand = {
        shift.code: [max(1, round(people * share * (weekend if day > 4 else 1))) for day in range(7)]
        for shift, share in zip(THREE_SHIFTS, (0.3, 0.22, 0.12))
    }
    further = [
        rule("Average weekly hours", "Soft", min=30, max=38, length=2),
        rule("Weekends off", "Soft", min=2, length=4, weight=10),
        rule("Same shift in a block", "Soft", weight=2),
        rule("Friday needs weekend", "Soft", shifts="N", weight=5),
    ]
    first, *rest = ward_rules(["N"])
    return Problem(THREE_SHIFTS, demand, [first, *(each for each in rest + further if random.random() < 0.7)], people)


def _shift(code: str, start: float, hours: float, unpaid: int = 30) -> Shift:
    begins, ends = (dt.time(*divmod(round(60 * at) % 1440, 60)) for at in (start, start + hours))
    return Shift(code, begins, ends, unpaid)


def mixed_problem(seed: int) -> Problem:
    """In turn: part-timers with reserve days, a skill mix, demand by the hour, and long days."""
    random = Random(seed)
    people, weekend = random.choice([18, 22, 26, 32, 40, 55]), random.choice([0.65, 0.8])

    def week(share: float) -> list[int]:
        days = (1, 1, 1, 1, 1, weekend, weekend)
        return [max(1, round(people * share * day * random.uniform(0.96, 1.04))) for day in days]

    def teams(**shares: float) -> list[Team]:
        return [Team(name, round(people * share)) for name, share in shares.items()]

    shifts = [_shift("E", 7, 8), _shift("L", 13.5, 8), _shift("N", 21, 10.5)]
    if seed % 4 == 0:
        contracts = {"Full": 37.5, "Most": 30, "Half": 19}
        staff, shifts = teams(Full=0.55, Most=0.25, Half=0.2), [*shifts, _shift("R", 8, 8)]
        rows = [DemandRow(week(share), code) for code, share in zip("ELN", (0.27, 0.2, 0.1))]
        rows.append(DemandRow([Need(0)] * 5 + [Need(0, 0)] * 2, "R"))
        rules = [rule("Shifts per week", max=4, teams="Half"), rule("Shifts in any period", "Soft", max=0, shifts="R")]
        for name, hours in contracts.items():
            weeks = random.choice([2, 4])
            rules.append(rule("Average weekly hours", min=hours - 1, max=hours + 1, teams=name))
            rules.append(rule("Average weekly hours", "Soft", min=hours - 5, max=hours + 5, length=weeks, teams=name))
    elif seed % 4 == 1:
        staff = teams(Senior=0.35, Aide=0.2, Junior=0.45)
        rows = [DemandRow(week(share), code) for code, share in zip("ELN", (0.31, 0.23, 0.12))]
        rows += [DemandRow([Need(1 + people // 50)] * 7, code, teams="Senior") for code in "ELN"]
        rows.append(DemandRow([Need(0, 1 + people // 50)] * 7, "N", teams="Aide"))
        rules = [rule("Average weekly hours", min=31, max=38), rule("Average weekly hours", max=40, length=4)]
    elif seed % 4 == 2:
        people = people // 4 + 8
        starts = [6, *sorted(random.sample(range(7, 14), random.randint(3, 5))), 14]
        staff, shifts = teams(All=1), [_shift(f"S{hour}", hour, random.choice([8, 8, 9])) for hour in starts]
        shifts.append(_shift("N", 22, 8))
        bands = zip(pairwise((6, 9, 12, 15, 18, 22, 6)), (0.16, 0.29, 0.33, 0.26, 0.17, 0.1))
        rows = [DemandRow(map(Need, week(share)), times=(dt.time(a), dt.time(b))) for (a, b), share in bands]
        rules = [
            random.choice([rule("Average weekly hours", min=35, max=37.5), rule("Average weekly hours", "Soft", max=0)])
        ]
    else:
        staff, shifts = teams(Long=0.32, Short=0.68), [*shifts, _shift("LD", 7, 14.5, 90)]
        rows = [DemandRow(week(share), codes) for codes, share in (("N", 0.12), ("E LD", 0.31), ("L LD", 0.23))]
        rows.append(DemandRow([0] * 7, "LD", teams="Short"))
        rules = [
            rule("Shift block length", max=2, shifts="LD"),
            rule("Average weekly hours", min=30, max=38),
            rule("Hours in any period", max=60, length=7),
        ]
    rules += [
        rule("Rest between shifts", min=11),
        rule("Work block length", max=random.choice([5, 6])),
        rule("Rest after a run", min=46, shifts="N"),
        rule("Shift block length", max=4, shifts="N"),
        rule("Days off block length", "Soft", min=2, weight=10),
        rule("Work block length", "Soft", min=2, weight=5),
    ]
    further = [
        rule("Whole weekends", random.choice(["Hard", "Soft"]), weight=20),
        rule("Working weekends in a row", "Soft", max=random.choice([1, 2]), weight=10),
        rule("Shift block length", "Soft", min=2, shifts="N", weight=5),
        rule("Rest in any period", min=35, length=7),
        rule("Hours in any period", "Soft", max=48, length=7),
        rule("Shifts in any period", max=8, length=28, shifts="N"),
        rule("Sundays off", "Soft", min=2, length=5, weight=3),
        rule("Same shift in a block", "Soft"),
    ]
    rules += [each for each in further if random.random() < 0.45]
    return Problem(shifts, {}, rules, teams=staff, demand_rows=rows)


def scaled(problem: Problem, factor: int) -> Problem:
    demand = {code: [factor * people for people in days] for code, days in problem.demand.items()}

    def times(need: Need | None) -> Need | None:
        return need and Need(factor * need.low, need.high and factor * need.high)

    rows = [DemandRow(map(times, row.days), row.shifts, row.times, row.teams) for row in problem.demand_rows]
    teams = [Team(own.team, factor * own.head_count) for own in problem.by_team if own.teams]
    return replace(problem, people=factor * problem.head_count, demand=demand, names=(), demand_rows=rows, teams=teams)
