"""Rules whose graph is too large for any model."""

import datetime as dt
from dataclasses import replace

import pytest
from tiny import least_penalty, tiny_problem

import rotasched_xl as rota
from rotasched_xl import limits
from rotasched_xl.engine.clock import Clock, Session
from rotasched_xl.engine.local_search.cooling import MELTING, Cooling
from rotasched_xl.engine.patterns.formulation import Formulation
from rotasched_xl.problem import rules_in_force


def call_centre():
    shifts = [rota.Shift(f"S{hour}", dt.time(hour), dt.time((hour + 8) % 24)) for hour in range(24)]
    rows = [rota.DemandRow([rota.Need(1, None)] * 7, times=(dt.time(0), dt.time(0)))]
    rules = [rota.rule("Rest between shifts", min=11), rota.rule("Rest in any period", min=35, length=7)]
    return rota.Problem(shifts, {}, rules, 6, demand_rows=rows)


def test_weekly_rest_is_held_with_a_start_in_every_hour():
    result = rota.solve(call_centre())
    assert (result.status, result.penalty, result.checked.valid) == ("optimal", 0, True)


@pytest.mark.parametrize("model", ["network", "integer"])
def test_a_model_that_would_leave_the_rule_out_says_so(model):
    with pytest.raises(rota.InputError, match=r"Rest in any period.*--model auto"):
        rota.solve(call_centre(), model=model)


@pytest.mark.parametrize("seed", range(4, 44, 5))
def test_no_claim_is_false_when_the_models_lack_rules(seed, monkeypatch):
    monkeypatch.setattr(limits, "RULE_ARCS", 30)
    monkeypatch.setattr("rotasched_xl.engine.auto.PATIENCE", 1)
    problem = tiny_problem(seed, 300)
    best = least_penalty(problem)
    result = rota.solve(problem, time_limit=1)
    if best is None:
        assert result.status in ("infeasible", "unknown")
    else:
        assert result.bound <= best == result.penalty


def test_a_run_ends_colder_where_a_day_has_many_shifts_to_take():
    def cold(shifts):
        rules = [rota.rule("Same shift in a block", "Soft", weight=2), rota.rule("Whole weekends", "Soft", weight=10)]
        problem = replace(call_centre(), shifts=shifts, rules=rules)
        formulation = Formulation(problem, rules_in_force(problem), Clock.start(Session(60)))
        return Cooling(formulation, 0).schedule(MELTING, 1000, 20, 0).cold

    shifts = call_centre().shifts
    assert cold(shifts) < cold(shifts[::4]) == cold(shifts[::8])
