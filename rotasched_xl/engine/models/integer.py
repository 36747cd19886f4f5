"""The integer model (the thesis's §3.1): a variable for each week and listed pattern, joined by the a_ij matrix."""

from collections.abc import Sequence
from itertools import islice
from math import inf

from ... import limits
from ...errors import TooLargeError
from ...rules.forms import Machine
from ..clock import Clock
from ..patterns import graph as graphs
from ..patterns.cycle import Cycle
from ..patterns.formulation import Formulation
from ..patterns.graph import Graph
from ..patterns.weekly import Reach, Row, advance, anywhere, list_patterns
from .constraints import add_rules
from .model import Expr, Model, total, weighted
from .network import allowed_days, guide_the_branching

Matrix = list[frozenset[int]]  # for each pattern, the columns that hold a 1
USE_AUTO = "Use --model auto, or make more rules Hard."


def patterns_and_matrix(formulation: Formulation, clock: Clock) -> tuple[list[Row], Matrix]:
    """Refuses a problem that has too many."""
    cycle = formulation.cycles[0]
    patterns = list(islice(list_patterns(cycle), limits.LISTED_PATTERNS + 1))
    if len(patterns) > limits.LISTED_PATTERNS:
        raise TooLargeError(f"The integer model would list over {limits.LISTED_PATTERNS:,} weekly patterns. {USE_AUTO}")
    weeks = formulation.problem.cycle_weeks
    return [row for row, _ in patterns], _successors(cycle.forward_graphs, patterns, weeks, clock)


def build(rows: list[Row], successors: Matrix, formulation: Formulation, clock: Clock, cutoff: float = inf) -> Model:
    cycle, weeks = formulation.cycles[0], formulation.problem.cycle_weeks
    predecessors = _transposed(successors)

    model = Model(formulation, clock, cutoff)
    track, allowed = model.add_track(cycle, cycle.days), allowed_days(cycle)
    chosen: list[dict[int, Expr]] = []
    for monday in range(0, track.days, 7):
        clock.check()
        fitting = [i for i, row in enumerate(rows) if all(s in allowed[monday + day] for day, s in enumerate(row))]
        week = {i: model.variable(1) for i in fitting}
        chosen.append(week)
        # Exactly one pattern each week.
        model.equal(weighted((x, 1) for x in week.values()), 1)
        for day in range(7):
            holding = {s: [(x, 1.0) for i, x in week.items() if rows[i][day] == s] for s in allowed[monday + day]}
            track.on.append(model.choices(track, {s: weighted(pairs) for s, pairs in holding.items() if pairs}))
    for week_index, week in enumerate(chosen):
        _join(model, week, chosen[(week_index + 1) % weeks], successors)
        _join(model, week, chosen[week_index - 1], predecessors)
    for graph in _beyond_the_matrix(cycle, rows, clock):
        model.add_flow(track, graph, allowed)
    _price_the_patterns(model, cycle, rows, chosen)
    guide_the_branching(model, 0, track)
    add_rules(model)
    return model


def _successors(pattern_graphs: Sequence[Graph], patterns: list[tuple[Row, Reach]], weeks: int, clock: Clock) -> Matrix:
    """Row i of a_ij: the patterns that may follow pattern i."""
    by_ending: dict[Reach, frozenset[int]] = {}
    rows, entries = [row for row, _ in patterns], 0
    for _, ending in patterns:
        if ending not in by_ending:
            clock.check()
            by_ending[ending] = frozenset(j for j, end in enumerate(_endings(pattern_graphs, ending, rows)) if end)
        ones = by_ending[ending]
        entries += 2 * weeks * (7 + min(len(ones), len(rows) - len(ones)))
        if entries > limits.INTEGER_MODEL_ENTRIES:
            raise TooLargeError(
                f"The integer model's a_ij matrix, for {len(patterns):,} weekly patterns and {weeks:,} weeks, would "
                f"pass {limits.INTEGER_MODEL_ENTRIES:,} entries. {USE_AUTO}"
            )
    return [by_ending[ending] for _, ending in patterns]


def _transposed(matrix: Matrix) -> Matrix:
    holders: dict[frozenset[int], list[int]] = {}
    for i, row in enumerate(matrix):
        holders.setdefault(row, []).append(i)
    holding = [tuple(row for row in holders if j in row) for j in range(len(matrix))]
    columns = {rows: frozenset(i for row in rows for i in holders[row]) for rows in set(holding)}
    return [columns[rows] for rows in holding]


def _endings(pattern_graphs: Sequence[Graph], start: Reach, rows: list[Row]) -> list[Reach | None]:
    known: dict[Row, Reach | None] = {(): start}

    def after(prefix: Row) -> Reach | None:
        if prefix not in known:
            before = after(prefix[:-1])
            known[prefix] = before and advance(pattern_graphs, before, len(prefix) - 1, prefix[-1])
        return known[prefix]

    return [after(row) for row in rows]


def _join(model: Model, week: dict[int, Expr], neighbour: dict[int, Expr], matrix: Matrix) -> None:
    """Σ_j a_ij x_j ≥ x_i, with the x_i of equal rows added up, since at most one of them is chosen.

    As Σ_j x_j = 1, the same can be written over the zeros when they are fewer.
    """
    alike: dict[frozenset[int], list[int]] = {}
    for i in week:
        alike.setdefault(matrix[i], []).append(i)
    for row, members in alike.items():
        model.clock.check()
        if neighbour is week:
            model.at_least(0, weighted((week[i], 1) for i in members if i not in row))
            continue
        chosen = [(week[i], -1.0) for i in members]
        ones = [(other, 1.0) for j, other in neighbour.items() if j in row]
        if 2 * len(ones) <= len(neighbour):
            model.at_least(weighted([*ones, *chosen]))
        elif len(ones) < len(neighbour):
            zeros = [(other, -1.0) for j, other in neighbour.items() if j not in row]
            model.at_least(weighted([*zeros, *chosen, (1, 1)]))


def _beyond_the_matrix(cycle: Cycle, rows: list[Row], clock: Clock) -> list[Graph]:
    """The Soft rules, the meters, and the Hard rules that remember more than last week, as auxiliary variables."""
    extra = [graphs.metering(cycle.machines[meter], meter) for meter in cycle.meters]
    for term in cycle.terms:
        if isinstance(term.form, Machine):
            clock.check()
            graph = cycle.machines[term.form]
            if not term.hard:
                extra.append(graphs.pricing(graph, term.weight))
                continue
            graph = graphs.forbidding(graph)
            if any(end and len(end[0]) > 1 for end in _endings([graph], anywhere([graph]), rows)):
                extra.append(graph)
    return extra


def _price_the_patterns(model: Model, cycle: Cycle, rows: list[Row], chosen: list[dict[int, Expr]]) -> None:
    """A flow sees single days, and can mix patterns to dodge a price. So each pays the least that it can cost."""
    graph = cycle.graphs[0]
    least: dict[Row, dict[int, float]] = {(): dict.fromkeys(range(len(graph.layers[0])), 0)}
    for prefix in sorted({row[:days] for row in rows for days in range(1, 8)}, key=len):
        model.clock.check()
        layer, least[prefix] = graph.layer(len(prefix) - 1), {}
        for node, so_far in least[prefix[:-1]].items():
            if arc := layer[node].get(prefix[-1]):
                least[prefix][arc[0]] = min(least[prefix].get(arc[0], inf), so_far + arc[1])
    prices = [min(least[row].values(), default=0) for row in rows]
    model.at_least(total(model.costs), weighted((x, prices[i]) for week in chosen for i, x in week.items()))
