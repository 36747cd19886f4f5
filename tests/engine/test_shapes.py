"""Separate cycles and open team sizes, against trying every rotation of every split."""

import datetime as dt
from dataclasses import replace
from itertools import product
from math import inf
from random import Random

import pytest
from tiny import KINDS, least_penalty, random_rule, tiny_problem, tiny_workplace

import rotasched_xl as rota
from rotasched_xl import DemandRow, Need, Team, rule
from rotasched_xl.checking.validation import faults
from rotasched_xl.engine.clock import Clock, Session
from rotasched_xl.engine.models import circulation
from rotasched_xl.engine.patterns import shapes
from rotasched_xl.engine.patterns.formulation import Formulation
from rotasched_xl.problem import rules_in_force

DAY = [rota.Shift("D", dt.time(8), dt.time(16))]
FIVE_AND_TWO = [rule("Work block length", min=5, max=5), rule("Days off block length", min=2, max=2)]
TEXTBOOK = rota.Problem(DAY, {"D": [5] * 7}, FIVE_AND_TWO, 7)


def at_least(*people):
    return [DemandRow(map(Need, people), "D")]


def splits(people, most):
    """In every order."""
    if most >= 1:
        yield (people,)
    for first in range(1, people if most > 1 else 1):
        yield from ((first, *rest) for rest in splits(people - first, most - 1))


def every_shape(problem):
    owns = problem.by_team
    for sizes in product(*(own.sizes[: problem.people] for own in owns)):
        if sum(sizes) == problem.people:
            for each in product(*(splits(size, own.most_cycles) for size, own in zip(sizes, owns))):
                if not any(faults(shaped := problem.with_cycles({own.team: it for own, it in zip(owns, each)}))):
                    yield shaped


def open_problem(seed):
    """Every rule has a seed with separate cycles, and every other rule one with open sizes."""
    random, kind = Random(seed), KINDS[seed % len(KINDS)]
    for attempt in range(seed % len(KINDS), 10**6, len(KINDS)):
        if seed < len(KINDS):
            problem = tiny_problem(attempt + 50 * len(KINDS), 150)
            if problem.people > 1:
                rules = (
                    [replace(random_rule(kind, random, list(problem.shift), 1), max=1)] if kind.unit == "blocks" else []
                )
                rules = [replace(each, min=None) for each in rules]
                return replace(problem, rules=[*problem.rules, *rules], separate_cycles=random.choice([2, "any"]))
        elif len((problem := tiny_workplace(attempt + 50 * len(KINDS), 80)).teams) > 1 and problem.people > 2:
            return replace(problem, teams=[Team("X"), Team("Y", most=3)], separate_cycles=random.choice([1, 1, 2]))
    raise AssertionError


@pytest.mark.parametrize("seed", [*range(len(KINDS)), *range(len(KINDS), 2 * len(KINDS), 2)])
def test_a_proof_holds_over_every_split(seed):
    problem = open_problem(seed)
    best = min({*map(least_penalty, every_shape(problem))} - {None}, default=None)
    result = rota.solve(problem, model="network" if seed % 4 == 0 else "auto")
    assert (result.status, result.penalty) == ("infeasible" if best is None else "optimal", best)
    if best is not None:
        clock = Clock.start(Session(60))
        formulation = Formulation(problem, rules_in_force(problem), clock)
        model, flows = circulation.build_open(formulation, clock, shapes.every_size(formulation), inf)
        for flow in flows:
            flow.connect()
        assert model.solve(circulation.QUICK).bound <= best + 1e-4
        assert rota.check(problem, result.checked.rotations).penalty == best


def test_every_shape_is_listed_once():
    problem = rota.Problem(DAY, {"D": [1] * 7}, teams=[Team("A", 5), Team("B", 3)], separate_cycles=3)
    listed = list(shapes.shapes_with(Formulation(problem, [], Clock.start(Session(60))).cycles, [5, 3]))
    unordered = [{tuple(sorted(split, reverse=True)) for split in splits(people, 3)} for people in (5, 3)]
    assert sorted(listed) == sorted(product(*unordered))
    assert listed[0] == ((5,), (3,))


def test_the_other_sizes_are_each_in_one_box():
    box, taken = (range(1, 5), range(2, 6), range(1, 9)), (2, 3, 3)
    found = [sizes for part in shapes.other_sizes(box, taken) for sizes in product(*part) if sum(sizes) == 8]
    assert sorted([*found, taken]) == [sizes for sizes in product(*box) if sum(sizes) == 8]


def test_one_cycle_leaves_days_empty_and_the_result_says_that_several_would_do():
    assert rota.solve(TEXTBOOK).explanation.separate_cycles == 7
    assert rota.solve(replace(TEXTBOOK, people=None)).to_dict()["explanation"]["separate_cycles"] == 7
    result = rota.solve(replace(TEXTBOOK, separate_cycles="any"))
    assert (result.status, result.penalty, result.rotation) == ("optimal", 0, None)
    assert [(each["team"], each["cycle"], each["people"]) for each in result.to_dict()["teams"]] == [
        (None, number, 1) for number in range(1, 8)
    ]


def test_the_setting_limits_the_cycles():
    result = rota.solve(rota.Problem(DAY, {}, FIVE_AND_TWO, demand_rows=at_least(*[5] * 7), separate_cycles=2))
    assert (result.problem.people, result.fewest_proven, len(result.teams)) == (10, True, 2)


def test_a_team_is_not_split_for_nothing():
    problem = rota.Problem(DAY, {"D": [4] * 7}, [rule("Work block length", min=4, max=5)], 6, separate_cycles="any")
    assert len(rota.solve(problem).teams) == 1


def test_each_cycle_has_a_max_on_a_count_anew():
    problem = rota.Problem(DAY, {"D": [2] + [0] * 6}, [rule("Shifts in any period", max=1)], 2, separate_cycles=2)
    result = rota.solve(problem)
    assert (result.status, result.penalty, result.problem.cycles) == ("optimal", 0, {"": (1, 1)})


def test_the_post_office():
    """Winston, Operations Research."""
    rows = at_least(17, 13, 15, 19, 14, 16, 11)
    result = rota.solve(rota.Problem(DAY, {}, FIVE_AND_TWO, demand_rows=rows, separate_cycles="any"))
    assert (result.problem.people, result.fewest_proven, len(result.teams)) == (23, True, 4)


def test_the_fewest_in_all_with_several_open_teams():
    rows = [DemandRow([Need(1)] * 7, "D", teams="A"), *at_least(*[5] * 7)]
    teams = [Team("A", most=2), Team("B", fewest=6)]
    result = rota.solve(rota.Problem(DAY, {}, [rule("Shifts per week", max=5)], teams=teams, demand_rows=rows))
    assert ([team.people for team in result.problem.teams], result.fewest_proven) == ([2, 6], True)


@pytest.mark.parametrize(("people", "weeks_between", "unfilled"), [(21, 1, 0), (20, 3, 6), (None, 1, 0)])
def test_a_pattern_works_for_any_people(people, weeks_between, unfilled):
    kelly_day = "D--" * 6 + "---"
    result = rota.solve(rota.Problem(DAY, {"D": [6] * 7}, people=people, pattern=kelly_day))
    assert (result.status, result.weeks_between, result.checked.unfilled) == ("optimal", weeks_between, unfilled)
    assert result.problem.people == (people or 21)
    assert all("".join(team.rotation.shortest_pattern()) in kelly_day * 2 for team in result.teams)


def test_a_pattern_that_fits_only_in_fractions_of_people_is_still_proven():
    result = rota.solve(rota.Problem(DAY, {"D": [2] * 7}, people=7, pattern="D--" * 6 + "---"))
    assert (result.status, result.penalty > 0) == ("optimal", True)


def test_a_pattern_holds_among_many_hard_rules():
    shifts = [*DAY, rota.Shift("N", dt.time(22), dt.time(8))]
    rules = [
        rule("Work block length", max=6),
        rule("Rest after nights", min=48, shifts="N"),
        rule("Weekly rest", min=36),
    ]
    rows = [DemandRow([Need(2)] * 7, code) for code in "DN"]
    problem = rota.Problem(shifts, {}, rules, 11, demand_rows=rows, pattern="DDDD---NNNN---DDNN---")
    assert rota.solve(problem).penalty == 0


def test_a_pattern_that_breaks_a_hard_rule_names_it():
    rules = [rule("Work block length", max=3), rule("Rest between shifts", min=11)]
    result = rota.solve(rota.Problem(DAY, {"D": [1] * 7}, rules, 3, pattern="DDDD---"))
    assert (result.status, result.conflict) == ("infeasible", (rules[0],))


def test_preferences_and_alternatives_keep_the_cycles():
    rules = [*FIVE_AND_TWO, rule("Spare people", "Prefer")]
    problem = rota.Problem(DAY, {}, rules, 8, demand_rows=at_least(*[5] * 7), separate_cycles="any", alternatives=1)
    result = rota.solve(problem)
    assert result.alternatives[0].cycles == result.checked.cycles
    assert (result.penalty, result.alternatives[0].penalty, result.no_more_alternatives) == (0, 0, False)
