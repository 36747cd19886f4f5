"""The circulation: for each team, one copy of its pattern graph for the period, with a whole unit of flow a person.

Its size does not depend on the number of people. It is always a lower bound, and an Euler tour of it is a rotation.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import ceil, inf, lcm

from ... import limits
from ...problem import Problem
from ...rules.forms import Layout
from ..clock import Clock
from ..patterns.cycle import MAIN_GRAPH_ARCS, Cycle
from ..patterns.formulation import Formulation
from ..patterns.graph import Graph
from . import cbc
from .constraints import add_rules
from .model import Expr, Flow, Model, Track, is_number, total, value, weighted
from .tours import Layers, Tour, euler_tours

# These settings nearly always finish within a few nodes. Where they do not, the others take over.
QUICK = (*cbc.LIGHT, "-node", "depth", "-maxNodes", "160")
THOROUGH = (*cbc.THOROUGH, "-strong", "2", "-trust", "2")  # more strong branching costs more than it saves
# For a model `by_shift`. Cuts often end the search at its root, and one dive finds the tour.
CUTTING = ("-heuristics", "off", "-DivingCoefficient", "on", "-diveOpt", "3")
SIDE_ARCS = 6_000  # in all; a side graph that is left out only weakens the bound
LONGEST_FOLD_ARCS = 2 * MAIN_GRAPH_ARCS


@dataclass
class TeamFlow:
    """One team's whole units of flow through its main graph."""

    model: Model
    track: Track
    layers: Layers
    flow: Flow

    @classmethod
    def add(cls, model: Model, cycle: Cycle, days: int, laps: Expr) -> "TeamFlow":
        track, offered = model.add_track(cycle, days, laps), [cycle.offered(day) for day in range(days)]
        main, *side = _graphs(cycle, days)
        added = cls(model, track, *model.add_flow(track, main, offered, integer=True))
        added._count_breaches()
        if model.by_shift:
            model.branch_next += [held for day in track.on for held in day.values() if not is_number(held)]
        for graph in side:
            model.add_flow(track, graph, offered)
        return added

    def _count_breaches(self) -> None:
        """How often each price is paid is a whole number, and branching on that moves the bound as no arc does."""
        paying: dict[float, list[tuple[Expr, float]]] = {}
        for layer, arcs in zip(self.layers, self.flow):
            for (node, symbol), carried in arcs.items():
                if price := layer[node][symbol][1]:
                    paying.setdefault(price, []).append((carried, 1))
        for pairs in paying.values():
            self.model.branch_on_count(weighted(pairs))

    def tours(self, seed: int = 0) -> list[Tour] | None:
        """The solution's separate cycles, or None if what CBC left is no circulation."""
        used = [{key: units for key, carried in day.items() if (units := value(carried))} for day in self.flow]
        return euler_tours(self.layers, used, seed) if sum(used[0].values()) == value(self.track.laps) else None

    def connect(self) -> Expr:
        """Make it one tour, or one for each cycle. Returns their number.

        In each tour a Monday node, its root, hands out a token for each lap, along the arcs in use.
        """
        model, laps, days = self.model, self.track.most_laps, self.track.days
        arriving: dict[tuple[int, int], list[tuple[Expr, float]]] = {}
        for day, arcs in enumerate(self.flow):
            model.clock.check()
            for (node, symbol), carried in arcs.items():
                tokens = model.variable()
                model.at_least(weighted([(carried, laps - 1), (tokens, -1)]))
                arriving.setdefault((day, node), []).append((tokens, -1))
                arriving.setdefault(((day + 1) % days, self.layers[day][node][symbol][0]), []).append((tokens, 1))
        roots = []
        for node, symbols in self.layers[0].items():
            passing = [self.flow[0][node, symbol] for symbol in symbols]
            roots.append(root := model.variable(1, integer=True))
            model.at_least(total(passing), root)
            model.at_least(total(roots) * laps, total(passing))  # the first node in use is a root
            handed_out = (root, laps)
            if self.track.cycle.is_open:
                handed_out = (tokens := model.variable(), 1)
                model.at_least(root * laps, tokens)
            arriving[0, node] += [handed_out, *((carried, -1) for carried in passing)]
        if is_number(self.track.cycles):
            model.equal(total(roots), 1)
        else:
            model.at_least(self.track.cycles, total(roots))
        for pairs in arriving.values():
            model.equal(weighted(pairs))
        model.branch_first += roots
        return total(roots)


def _graphs(cycle: Cycle, days: int) -> Iterator[Graph]:
    main, *side = cycle.graphs
    yield main
    room = SIDE_ARCS
    for graph in side:
        if graph.meters or graph.arcs_over(days) <= room:
            room -= graph.arcs_over(days)
            yield graph


def size(formulation: Formulation) -> int:
    """About how many variables it has."""
    days = formulation.problem.period
    return sum(graph.arcs_over(days) for cycle in formulation.cycles for graph in _graphs(cycle, days))


def build(
    formulation: Formulation, clock: Clock, cutoff: float = inf, by_shift: bool = False
) -> tuple[Model, list[TeamFlow]]:
    model = Model(formulation, clock, cutoff, by_shift)
    flows = [TeamFlow.add(model, cycle, days := _fold(cycle), cycle.days // days) for cycle in formulation.cycles]
    add_rules(model)
    return model, flows


def build_open(
    formulation: Formulation, clock: Clock, sizes: Sequence[range], cutoff: float
) -> tuple[Model, list[TeamFlow]]:
    """A bound over every way to split the teams, and over these head counts for each. A lap is a person."""
    model, days = Model(formulation, clock, cutoff), formulation.problem.period
    people = _head_counts(model, sizes)
    flows = [TeamFlow.add(model, cycle, days, laps) for cycle, laps in zip(formulation.cycles, people)]
    add_rules(model)
    return model, flows


def _head_counts(model: Model, sizes: Sequence[range]) -> list[Expr]:
    counts: list[Expr] = []
    for cycle, allowed in zip(model.formulation.cycles, sizes):
        step = cycle.people_step
        fewest, most = ceil(allowed[0] / step), allowed[-1] // step
        model.impossible |= fewest > most
        if fewest < most:
            model.branch_first.append(steps := model.variable(most, True, fewest))
        counts.append(step * (steps if fewest < most else fewest))
    if people := model.formulation.problem.people:
        model.equal(total(counts), people)
    return counts


def _of_demand_alone(model: Model, most: int = limits.PEOPLE) -> tuple[list[TeamFlow], Expr]:
    """Folded down to the weeks of demand, so that the size does not grow with the weeks between people either."""
    problem, cycles = model.formulation.problem, model.formulation.cycles
    days = 7 * problem.demand_weeks
    people = _head_counts(model, [cycle.problem.sizes[:most] for cycle in cycles])
    flows = [TeamFlow.add(model, cycle, days, each * (problem.period // days)) for cycle, each in zip(cycles, people)]
    add_rules(model, days)
    return flows, total(people)


def least_people(formulation: Formulation, clock: Clock, fewest: int, most: int, one_tour: bool = False) -> float:
    """A bound on the people in all; infinite if the Hard rules hold for no number in this range."""
    model = Model(formulation, clock)
    flows, people = _of_demand_alone(model, most)
    if formulation.problem.people is None:
        model.at_least(people, fewest)
        model.at_least(most, people)
    for flow in flows if one_tour else ():
        flow.connect()
    return max(fewest, model.solve(QUICK, objective=people, step=1).bound)


def may_be_one_tour(formulation: Formulation, clock: Clock) -> bool:
    """False is a proof that the Hard rules allow no rotation. It is quick however long the period is."""
    model = Model(formulation, clock)
    for flow in _of_demand_alone(model)[0]:
        flow.connect()
    return model.solve(QUICK, objective=0).bound < inf


def most_people(problem: Problem) -> int:
    return min(problem.sizes[-1], limits.CYCLE_WEEKS // problem.stagger)


def _fold(cycle: Cycle) -> int:
    """The period, lengthened to hold each weekend layout whole, so that the flow can follow it."""
    days = cycle.problem.period
    for term in cycle.terms:
        if isinstance(term.form, Layout):
            longer = lcm(days, 7 * len(term.form.layout))
            if longer < cycle.days and cycle.graphs[0].arcs_over(longer) <= LONGEST_FOLD_ARCS:
                days = longer
    return days
