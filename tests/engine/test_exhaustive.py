"""The engine against trying every rotation with the plain measures."""

from dataclasses import replace
from datetime import time

import pytest
from tiny import KINDS, choices, least_penalty, tiny_problem, tiny_workplace, valid_rotations

import rotasched_xl as rota
from rotasched_xl.engine.clock import Clock, Session
from rotasched_xl.engine.models import circulation
from rotasched_xl.engine.models.meetings import least_spread
from rotasched_xl.engine.patterns import cycle
from rotasched_xl.engine.patterns.formulation import Formulation
from rotasched_xl.engine.patterns.tightening import tightened
from rotasched_xl.engine.questions import explain
from rotasched_xl.problem import rules_in_force
from rotasched_xl.rules.implied import KeepCell

SEEDS = range(4 * len(KINDS))
WORKPLACE_SEEDS = range(2 * len(KINDS))


def clock():
    return Clock.start(Session(60))


@pytest.mark.parametrize(
    ("make", "seed"), [*((tiny_problem, seed) for seed in SEEDS), *((tiny_workplace, seed) for seed in WORKPLACE_SEEDS)]
)
def test_all_three_models_find_what_trying_everything_finds(make, seed, monkeypatch):
    if seed % 4 == 3:  # every machine in a side graph, as when the main graph is full
        monkeypatch.setattr(cycle, "MAIN_GRAPH_ARCS", 0)
        monkeypatch.setattr(cycle, "SIDE_GRAPH_ARCS", 0)
    monkeypatch.setattr("rotasched_xl.engine.model_choice._head_start", lambda *_: None)  # `network` on its own
    for question in ("why_infeasible", "why_unfilled"):  # the next tests are of those
        monkeypatch.setattr(explain, question, lambda *_: None)
    problem = make(seed)
    best = least_penalty(problem)
    for model in ("auto", "network", "integer")[: 2 if len(problem.teams) > 1 else 3]:
        result = rota.solve(problem, model=model)
        assert (result.status, result.penalty) == ("infeasible" if best is None else "optimal", best), model
    if best is not None:
        formulation = Formulation(problem, rules_in_force(problem), clock())
        assert circulation.build(formulation, clock())[0].solve(circulation.QUICK).bound <= best + 1e-4
        if seed % 2:
            model, _ = circulation.build(formulation, clock(), best + formulation.step, by_shift=True)
            assert model.solve(circulation.CUTTING).bound <= best + 1e-4
        if tight := tightened(formulation, clock()):
            model, flows = circulation.build(tight, clock())
            for flow in flows:
                flow.connect()
            assert model.solve(circulation.QUICK).bound <= best + 1e-4
        hard = Formulation(problem, [rule for rule in formulation.rules if rule.mode == "Hard"], clock())
        assert circulation.least_people(hard, clock(), 1, problem.people) <= problem.people
        assert circulation.may_be_one_tour(hard, clock())


@pytest.mark.parametrize("length", [7.17, 7.83])
def test_a_length_that_no_small_fraction_gives_is_solved_rightly(length):
    shifts = [rota.Shift("E", time(7), time(15, 10)), rota.Shift("L", time(15), time(23))]
    rules = [rota.rule("Overstaffing", "Soft", length=length), rota.rule("Shortage", "Soft", length=length, weight=10)]
    all_day = rota.DemandRow([rota.Need(1, 1)] * 2 + [None] * 5, (), (time(7), time(23)))
    problem = rota.Problem(shifts, {}, rules, 2, demand_rows=[all_day])
    result = rota.solve(problem)
    assert (result.status, result.penalty) == ("optimal", least_penalty(problem))


def test_the_workplace_seeds_cover_what_they_should():
    problems = [tiny_workplace(seed) for seed in WORKPLACE_SEEDS]
    rows = [row for problem in problems for row in problem.demand_rows]
    needs = [need for row in rows for need in row.days if need]
    assert {len(problem.teams) for problem in problems} == {1, 2}
    assert any(row.times and row.times[1] < row.times[0] for row in rows), "a time across midnight"
    assert any(len(row.shifts) > 1 and row.teams for row in rows)
    assert any(need.high is None for need in needs)
    assert any(need.high and need.low < need.high for need in needs)
    cells = [Formulation(problem, [], clock()).demand_cells(7) for problem in problems]
    counted = [[member for cell in each for member in set(cell.moments[0])] for each in cells]
    assert any(len(members) > len(set(members)) for members in counted), "overlapping rows"


def test_the_seeds_cover_what_they_should():
    problems = [tiny_problem(seed) for seed in SEEDS]
    workplaces = map(tiny_workplace, WORKPLACE_SEEDS)
    used = {(rule.name, rule.mode) for problem in (*problems, *workplaces) for rule in problem.rules}
    assert used == {(kind.name, mode) for kind in KINDS for mode in ("Hard", "Soft")}
    assert any(problem.cycle_weeks == 1 for problem in problems)
    assert any(problem.demand_weeks == 2 for problem in problems)
    assert any(problem.stagger > problem.demand_weeks for problem in problems)
    assert any(problem.fixed for problem in problems)
    worked = [shift for p in problems for shift in p.shifts if any(p.demand[shift.code])]
    assert {(s.is_work, bool(s.call_hours), bool(s.gaps)) for s in worked} >= {(1, 1, 0), (0, 1, 0), (1, 0, 1)}
    assert {(p.week.weekday > 0, p.week.time is None) for p in problems} == {(1, 1), (1, 0), (0, 1), (0, 0)}
    assert any(shift.duty_minutes == 24 * 60 and any(p.demand[shift.code]) for p in problems for shift in p.shifts)
    assert any(max(days) > p.people for p in problems for days in p.demand.values()), "inexact cover"
    assert any(len(choices(p)[0]) > 1 and len(choices(p)[-1]) > 1 for p in problems), "work across the joint"


@pytest.mark.parametrize("seed", range(200, 245))
def test_conflicts_are_minimal_and_alternatives_come_best_first(seed):
    problem = replace((tiny_problem if seed < 230 else tiny_workplace)(seed, 400), alternatives=3)
    result = rota.solve(problem)
    if result.status == "infeasible":
        conflict = list(result.conflict)
        assert result.explanation.minimal
        assert not any(valid_rotations(problem, conflict))
        for index in range(len(conflict)):
            assert any(valid_rotations(problem, conflict[:index] + conflict[index + 1 :]))
        assert not result.explanation.nearest.valid
        assert all(rule.mode == "Hard" or isinstance(rule, KeepCell) for rule in conflict)
        return
    best = {}
    for checked in valid_rotations(problem):
        ring = tuple(min(t.rotation.turned(week).days for week in range(t.problem.cycle_weeks)) for t in checked.teams)
        best[ring] = min(best.get(ring, checked.penalty), checked.penalty)
    assert [each.penalty for each in (result.checked, *result.alternatives)] == sorted(best.values())[:4]
    assert result.no_more_alternatives == (len(best) < 4)


def test_the_least_spread_of_meetings():
    assert least_spread(42, 5) == 1  # the thesis's Figure 4.2 has 8 9 8 9 8
    assert least_spread(40, 5) == 0
    assert least_spread(44, 4) == 0
    assert least_spread(18, 5) == 1
    assert least_spread(0, 1) == 0
    assert least_spread(10, 3) == 1  # 3 4 3
