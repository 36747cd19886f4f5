"""Short windows over weeks, moved from the linear constraints into the pattern graph.

Folded, a window only bounds an average. In the graph it holds week by week, at the price of a larger circulation. So
this is tried when the plain circulation leaves a gap.
"""

from collections.abc import Hashable
from copy import copy
from typing import Any

from ...rotation import SUNDAY
from ...rules.base import outside
from ...rules.forms import Machine, Windows
from ..clock import Clock
from . import graph as graphs
from .cycle import Cycle
from .formulation import Formulation
from .graph import Graph

TIGHT_ARCS = 12_000  # over one period
MOST_MEMORIES = 400  # of a window: the different runs of weekly sums that it would have to tell apart


def tightened(formulation: Formulation, clock: Clock) -> Formulation | None:
    """For the circulation alone. None when no window fits."""
    cycles = [_tightened(cycle, clock, TIGHT_ARCS // len(formulation.cycles)) for cycle in formulation.cycles]
    if all(new.terms == old.terms for new, old in zip(cycles, formulation.cycles)):
        return None
    twin = copy(formulation)
    twin.cycles, twin.step = cycles, formulation.step  # the terms that left for the graph still count in the step
    return twin


def _tightened(cycle: Cycle, clock: Clock, budget: int) -> Cycle:
    twin, (main, *side) = copy(cycle), cycle.graphs
    on_arcs = (term for term in cycle.terms if (term.hard or term.priced) and cycle.is_modelled(term))
    windows = [(term, term.form) for term in on_arcs if isinstance(term.form, Windows)]
    for term, form in sorted(windows, key=lambda pair: (not pair[0].hard, -pair[0].weight, pair[1].length)):
        if form.back_to_back or _weekly_sums(cycle.machines[form.machine]) ** form.length > MOST_MEMORIES:
            continue
        part = graphs.of_steps(cycle.steps(_remembering(form), term.rule, clock))
        part = graphs.forbidding(part) if term.hard else graphs.pricing(part, term.weight)
        both = graphs.product(main, part, clock, 3 * budget * 7 / cycle.problem.period)
        if both and both.arcs_over(cycle.problem.period) <= budget:
            main, twin.terms = both, [each for each in twin.terms if each is not term]
    twin.graphs = [main, *side]
    return twin


def _weekly_sums(meter: Graph) -> int:
    """How many different sums a week can have."""
    reached: set[tuple[int, float]] = {(node, 0) for node in range(len(meter.layers[0]))}
    for day in range(7):
        reached = {(arc[0], total + arc[1]) for node, total in reached for arc in meter.layer(day)[node].values()}
        if len(reached) > MOST_MEMORIES:
            break
    return len({total for _, total in reached})


def _remembering(form: Windows) -> Machine:
    def step(state: tuple[Any, float, tuple[float, ...]], weekday: int, code: str) -> tuple[Hashable, float]:
        inner, this_week, earlier = state
        inner, amount = form.machine.step(inner, weekday, code)
        if (weekday - form.machine.first_day) % 7 != SUNDAY:
            return (inner, this_week + amount, earlier), 0
        window = (*earlier, this_week + amount)
        return (inner, 0, window[1:]), round(outside(sum(window), form.low, form.high), 6) / form.unit

    return Machine((form.machine.start, 0, (0,) * (form.length - 1)), step, by_weekday=True)
