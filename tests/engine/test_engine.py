import datetime as dt
import os
from dataclasses import replace
from math import inf

import pytest

import rotasched_xl as rota
from rotasched_xl import limits
from rotasched_xl.engine import auto
from rotasched_xl.engine import clock as clocks
from rotasched_xl.engine.clock import Clock, Session
from rotasched_xl.engine.incumbent import Incumbent
from rotasched_xl.engine.models import cbc
from rotasched_xl.engine.patterns.cycle import MAIN_GRAPH_ARCS
from rotasched_xl.engine.patterns.formulation import Formulation
from rotasched_xl.examples import example
from rotasched_xl.problem import rules_in_force
from rotasched_xl.sheets.pages.outcome import outcome

CHAPTER_4, WARD = example("chapter-4").problem, example("ward").problem


def with_rules(problem, *rules, **changes):
    return replace(problem, rules=[*problem.rules, *rules], **changes)


def scaled(problem, factor):
    demand = {code: [factor * people for people in days] for code, days in problem.demand.items()}
    return replace(problem, people=factor * problem.people, demand=demand)


def words(result):
    return "\n".join(line.text for line in outcome(result))


def first_rotation(problem, **options):
    found = []
    return rota.solve(
        problem, on_progress=lambda now: found.append(now.penalty), should_stop=lambda: found[-1] is not None, **options
    )


def test_the_weekly_patterns_are_listed():
    patterns = rota.weekly_patterns(CHAPTER_4)
    assert len(set(patterns)) == len(patterns) == 563
    assert len(rota.weekly_patterns(with_rules(CHAPTER_4, rota.rule("Whole weekends")))) == 298
    with pytest.raises(rota.InputError, match="more than 100 weekly patterns"):
        rota.weekly_patterns(CHAPTER_4, limit=100)


def test_the_same_input_gives_the_same_rotation():
    assert rota.solve(WARD).rotation == rota.solve(WARD, time_limit=500).rotation


def test_neither_the_cores_nor_the_order_of_the_rules_changes_the_rotation(monkeypatch):
    monkeypatch.setattr(auto, "PATIENCE", 2)
    problem = replace(scaled(WARD, 3), time_limit=600)
    first = rota.solve(problem, cores=2)
    assert first.ending != "time limit"
    assert rota.solve(replace(problem, rules=problem.rules[::-1]), cores=1).rotation == first.rotation


def test_another_tour_mends_the_hours_of_a_ward_without_annealing(monkeypatch):
    monkeypatch.setattr(auto.AutoSearch, "annealings", property(lambda _: pytest.fail("it annealed")))
    offered, offer = [], Incumbent.offer
    monkeypatch.setattr(Incumbent, "offer", lambda *given: offered.append(offer(*given)) or offered[-1])
    rules = [rule for rule in WARD.rules if rule.name != "Even collaboration" and rule.mode != "Prefer"]
    demand = {code: [round(people * 20 / 12) for people in days] for code, days in WARD.demand.items()}
    result = rota.solve(replace(WARD, people=20, names=(), demand=demand, rules=rules))
    assert result.status == "optimal"
    assert not offered[0].valid or offered[0].penalty > result.penalty


def test_two_thousand_people_with_pinned_days():
    problem = replace(scaled(CHAPTER_4, 334), fixed=[rota.FixedCell(1500, 2, "N"), rota.FixedCell(7, 5, "-")])
    result = rota.solve(problem)
    assert (result.status, result.penalty, len(result.rotation.weeks)) == ("optimal", 0, 2004)
    assert (result.rotation.weeks[1499][2], result.rotation.weeks[6][5]) == ("N", "-")


def test_a_weekend_pattern_holds_for_a_large_team():
    result = rota.solve(with_rules(scaled(CHAPTER_4, 10), rota.rule("Weekend pattern", shifts="x -")))
    assert (result.status, result.penalty) == ("optimal", 0)


def test_twelve_shifts_and_four_weeks_of_demand_keep_the_graph_small():
    shifts = [
        rota.Shift(f"S{n}", dt.time(5 + n * 3 // 2, 7 * n % 60), dt.time((13 + n * 3 // 2) % 24, 11 * n % 60))
        for n in range(12)
    ]
    rules = [replace(rule, shifts=("S10", "S11")) if rule.shifts else rule for rule in WARD.rules]
    rules += [rota.rule("Shifts per week", "Soft", max=5), rota.rule("Long breaks", "Soft", min=1, length=4)]
    problem = rota.Problem(shifts, {shift.code: [2, 2, 2, 2, 2, 1, 1] * 4 for shift in shifts}, rules, 40)
    graphs = Formulation(problem, rules_in_force(problem), Clock.start(Session(60))).cycles[0].graphs
    assert len(graphs) > 1
    assert max(graph.arcs_over(28) for graph in graphs) <= MAIN_GRAPH_ARCS
    assert first_rotation(problem).checked.valid


def test_the_time_limit_gives_the_best_so_far_and_its_bound(monkeypatch):
    now, real = [0.0], clocks.monotonic
    for module in ("clock", "whole_solve"):
        monkeypatch.setattr(f"rotasched_xl.engine.{module}.monotonic", lambda: real() + now[0])

    def jump(progress):
        now[0] = 0 if progress.penalty is None else 1000

    result = rota.solve(scaled(WARD, 10), on_progress=jump)
    assert (result.status, result.ending) == ("feasible", "time limit")
    assert 0 <= result.bound < result.penalty
    assert "not proven best" in words(result)


def test_no_time_at_all_is_a_timeout_and_no_proof():
    result = rota.solve(WARD, time_limit=0.001)
    assert (result.status, result.rotation, result.exit_code) == ("timeout", None, 3)


def test_ctrl_c_keeps_the_best_so_far():
    def interrupt(progress):
        if progress.penalty is not None:
            raise KeyboardInterrupt

    result = rota.solve(scaled(WARD, 10), on_progress=interrupt)
    assert (result.status, result.ending, result.checked.valid) == ("feasible", "stopped", True)


def test_a_small_gap_that_stays_ends_the_search_early(monkeypatch):
    monkeypatch.setattr(auto, "PATIENCE", 2)
    result = rota.solve(scaled(WARD, 4), time_limit=600)
    assert (result.status, result.ending) == ("feasible", "stalled")
    assert "stopped closing" in words(result)


@pytest.mark.parametrize(("model", "people"), [("integer", 300), ("network", 600)])
def test_a_model_that_would_be_too_large_is_refused(model, people):
    with pytest.raises(rota.InputError, match="--model auto"):
        rota.solve(scaled(WARD, people // 12), model=model)


def test_a_rule_with_an_endless_memory_is_refused_by_row():
    problem = with_rules(CHAPTER_4, replace(rota.rule("Work block length", max=limits.RULE_NUMBER), row=9))
    with pytest.raises(rota.InputError, match="Rules row 9: Work block length has numbers too large"):
        rota.solve(problem)


def test_a_cbc_that_hangs_is_killed_and_proves_nothing(fake_cbc, tmp_path):
    fake_cbc(f"echo $$ > {tmp_path}/pid; trap '' INT; exec sleep 600")
    assert (
        rota.solve(with_rules(CHAPTER_4, rota.rule("Whole weekends")), model="integer", time_limit=3).status
        == "timeout"
    )
    with pytest.raises(ProcessLookupError):
        os.kill(int((tmp_path / "pid").read_text()), 0)


def test_a_wrong_answer_from_cbc_is_never_shown(fake_cbc, monkeypatch):
    monkeypatch.setattr("rotasched_xl.engine.model_choice._head_start", lambda *_: None)  # which finds a right one
    fake_cbc("echo 'Optimal - objective value 0' > solution")
    assert rota.solve(with_rules(CHAPTER_4, rota.rule("Shortage")), model="integer").rotation is None


def test_a_cbc_that_crashes_is_the_machines_fault(fake_cbc):
    fake_cbc("exit 1")
    with pytest.raises(rota.MachineError, match="rotasched doctor"):
        rota.solve(CHAPTER_4)


def test_the_conflict_names_exactly_the_rules_behind_it():
    result = rota.solve(with_rules(CHAPTER_4, rota.rule("Shortage"), rota.rule("Weekends off", min=4)))
    assert [rule.name for rule in result.conflict] == ["Shortage", "Weekends off"]
    assert (result.rotation, result.explanation.minimal, result.explanation.people) == (None, True, 7)
    assert {c.rule.name for c in result.explanation.nearest.breaches if c.breaks_hard} < {"Shortage", "Weekends off"}
    assert "at most 3 of the cycle's 6 weekends off" in words(result)


def test_the_arithmetic_comes_in_words():
    busy = replace(CHAPTER_4, demand=CHAPTER_4.demand | {"D": [3, 3, 3, 3, 3, 7, 3]})
    said = words(rota.solve(with_rules(busy, rota.rule("Shortage"), rota.rule("Average weekly hours", max=40))))
    assert "Saturday needs 7 people and there are 6." in said
    assert "Demand is 272 hours a week, and 6 people at 40 give 240." in said


def test_a_conflict_cut_short_is_not_called_minimal():
    stages = []
    problem = with_rules(CHAPTER_4, rota.rule("Shortage"), rota.rule("Weekends off", min=4))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(clocks, "POLL_SECONDS", 0)
        result = rota.solve(
            problem, on_progress=lambda now: stages.append(now.stage), should_stop=lambda: "conflict" in stages[-1]
        )
    assert (result.status, result.explanation.minimal) == ("infeasible", False)
    assert "may not be minimal" in words(result)


@pytest.mark.parametrize("people", [6, 600])
def test_fixed_cells_are_named_in_a_conflict(people):
    pins = [rota.FixedCell(2, 0, "N"), rota.FixedCell(2, 2, "D"), rota.FixedCell(5, 2, "D")]
    result = rota.solve(replace(scaled(CHAPTER_4, people // 6), fixed=[*pins, rota.FixedCell(2, 1, "-")]))
    assert {rule.limit() for rule in result.conflict} >= {"week 2 Mon is N", "week 2 Wed is D"}
    assert "week 5 Wed is D" not in {rule.limit() for rule in result.conflict}


@pytest.mark.parametrize(
    ("problem", "cause"),
    [
        (replace(CHAPTER_4, people=4), "too few people"),
        (with_rules(CHAPTER_4, rota.rule("Weekends off", min=4)), "Weekends off (at least 4 weekends off"),
        (with_rules(CHAPTER_4, rota.rule("Weekends off", "Soft", min=4, weight=5000)), "your weights prefer"),
    ],
)
def test_unfilled_shifts_come_first_with_their_cause(problem, cause):
    result = rota.solve(problem)
    assert outcome(result)[0].label == "Unfilled shifts"
    assert cause in words(result)


def test_the_fewest_people_when_more_would_not_work():
    one = [rota.Shift("D", dt.time(8), dt.time(16))]
    rules = [rota.rule("Overstaffing"), rota.rule("Shifts per week", min=3, max=4)]
    problem = rota.Problem(one, {"D": [1] * 7}, rules)
    assert rota.solve(problem).problem.people == 2
    assert rota.solve(with_rules(problem, rota.rule("Shortage"), people=3)).status == "infeasible"
    none = rota.solve(replace(problem, rules=[rules[0], rota.rule("Shifts per week", min=5, max=5)]))
    assert (none.status, len(none.conflict), none.problem.people) == ("infeasible", 2, None)


def test_alternatives_for_a_large_team_differ_by_more_than_the_start():
    result = rota.solve(replace(scaled(CHAPTER_4, 8), alternatives=3))
    found = [result.rotation, *(each.rotation for each in result.alternatives)]
    assert len({min(each.turned(week).days for week in range(48)) for each in found}) == 4
    assert result.take(2).rotation == found[2]


def test_the_tables_are_data_frames():
    result = rota.solve(replace(CHAPTER_4, alternatives=1))
    tables = result.tables
    assert tables.rotation.loc[1, "Mon"] == "D"
    assert tables.rotation["Hours"].sum() == 240
    assert list(tables.collaboration.loc["A"].dropna()) == result.collaboration
    assert tables.collaboration.equals(tables.collaboration.T)
    assert (tables.coverage["Needed"] == tables.coverage["Scheduled"]).all()
    assert tables.checks["Met"].all()
    assert list(tables.figures.loc["Average weekly hours"]) == [40, 40]


def test_a_problem_built_in_code_is_validated():
    with pytest.raises(rota.InputError, match=r'Rules 5, Shifts: "X" is not a code'):
        rota.solve(with_rules(CHAPTER_4, rota.rule("First Monday", shifts="X")))
    with pytest.raises(rota.InputError, match='Did you mean "Whole weekends"'):
        rota.rule("Whole weekend")


def test_a_bound_that_a_rotation_refutes_is_no_proof():
    problem = replace(CHAPTER_4, people=5)
    formulation = Formulation(problem, rules_in_force(problem), Clock.start(Session(60)))
    incumbent = Incumbent(formulation)
    incumbent.learn(cbc.Answer(True, False, 99_000), inf)
    incumbent.offer(formulation.symbols([rota.solve(problem).rotation]))
    incumbent.learn(cbc.Answer(True, False, inf), incumbent.penalty)
    assert (incumbent.bound, incumbent.settled) == (0, False)


EIGHTS = example("eu-working-time").problem.shifts


def three_shifts(demand, rules, people, **more):
    return rota.Problem(EIGHTS, {code: [count] * 7 for code, count in zip("DEN", demand)}, rules, people, **more)


def test_hours_that_the_shifts_cannot_add_up_to():
    exact = rota.rule("Average weekly hours", min=37.5, max=37.5, length=4)
    assert [rule.name for rule in rota.solve(three_shifts((4, 3, 2), [exact], 12)).conflict] == [exact.name]


def test_a_long_holiday_is_named_against_the_hours_it_breaks():
    holiday = [rota.FixedCell(week, day, "-") for week in (3, 4) for day in range(7)]
    rules = [rota.rule("Rest between shifts", min=11), rota.rule("Average weekly hours", min=30, length=4)]
    result = rota.solve(three_shifts((10, 7, 4), rules, 36, fixed=holiday))
    assert ({rule.name for rule in result.conflict}, result.explanation.minimal) == ({rules[1].name, "Fixed"}, True)


def test_a_graph_in_two_parts_is_settled():
    rules = [rota.rule("Forward rotation", shifts="D E N"), rota.rule("Days off block length", min=2, max=4)]
    result = rota.solve(three_shifts((5, 0, 3), rules, 12))
    assert (result.status, result.penalty) == ("optimal", 21_000)


@pytest.mark.parametrize("weight", [1 / 3, 0.333333333, 0.1234567891])
def test_an_awkward_weight_is_still_proven(weight):
    rules = [
        rota.rule("Work block length", "Soft", max=3, weight=weight),
        rota.rule("Days off block length", "Soft", min=2),
    ]
    result = rota.solve(three_shifts((2, 1, 1), rules, 5))
    assert (result.status, result.bound) == ("optimal", result.penalty)


def test_the_network_model_has_a_rotation_to_fall_back_on():
    assert first_rotation(scaled(WARD, 2), model="network").checked.valid
