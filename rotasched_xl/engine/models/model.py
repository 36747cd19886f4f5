"""What the three models share: PuLP's problem, the flow through a graph, and the call to CBC.

A model has a track for each team. A track spans some days, and the team's cycle goes round them `laps` times. With one
lap it is exact. With more it is the cycle folded onto itself, which relaxes every rule that depends on position.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from math import inf
from time import monotonic
from typing import Any

import pulp

from ...rules.forms import Cover, Machine
from ..clock import Clock, OutOfTime
from ..patterns.cycle import Cycle
from ..patterns.formulation import FINEST_STEP, Formulation
from ..patterns.graph import Graph, Node, unrolled
from ..patterns.terms import Term
from . import cbc

Expr = Any  # a number, or PuLP's linear expression or variable
Flow = list[dict[tuple[int, int], Expr]]  # for each day, by (node, symbol)

WRITING_TIME = 1.5  # PuLP cannot be interrupted while it writes a model, which takes up to this × the time to build it
OVERRUN_SECONDS = 0.5


def total(terms: Iterable[Expr]) -> Expr:
    result = pulp.lpSum(terms)
    return result if len(result) else result.constant


def weighted(pairs: Iterable[tuple[Expr, float]]) -> Expr:
    """The sum of distinct variables or numbers times their factors. Much quicker than PuLP's operators."""
    constant, terms = 0.0, []
    for item, factor in pairs:
        if is_number(item):
            constant += item * factor
        elif factor:
            terms.append((item, factor))
    return pulp.LpAffineExpression(terms, constant) if terms else constant


def is_number(expression: Expr) -> bool:
    return isinstance(expression, int | float)


def value(expression: Expr) -> int:
    return round(expression if is_number(expression) else expression.value() or 0)


def _added_up(meter: int, layer: dict[int, Node], arcs: dict[tuple[int, int], Expr], on: dict[int, Expr]) -> Expr:
    """A meter's amount on one day. What all arcs of a symbol add is counted by the symbol, which keeps it short."""
    least: dict[int, float] = {}
    for node, symbol in arcs:
        least[symbol] = min(least.get(symbol, inf), layer[node][symbol][2][meter])
    by_symbol = total(on.get(symbol, 0) * amount for symbol, amount in least.items() if amount)
    return total((by_symbol, weighted((x, layer[n][s][2][meter] - least[s]) for (n, s), x in arcs.items())))


@dataclass
class Track:
    cycle: Cycle
    days: int
    laps: Expr = 1
    cycles: Expr = 1  # an unknown where the team may be split; the laps are then those of all its cycles
    on: list[dict[int, Expr]] = field(default_factory=list)  # for each day, the laps in which it holds each symbol
    tallies: dict[Machine, list[Expr]] = field(default_factory=dict)  # for each meter, its sum in each week

    @property
    def exact(self) -> bool:
        return not self.cycle.is_open and self.laps == 1

    @property
    def most_laps(self) -> int:
        """`laps` is an unknown while the head count is."""
        if is_number(self.laps):
            return int(self.laps)
        return int(sum(people.upBound * factor for people, factor in pulp.LpAffineExpression(self.laps).items()))


class Model:
    def __init__(self, formulation: Formulation, clock: Clock, cutoff: float = inf, by_shift: bool = False) -> None:
        """Only solutions with a penalty below `cutoff` are of interest.

        `by_shift` gives a circulation a whole number for each shift and day. The rules are then short rows over those,
        from which CBC can make strong cuts. Without cuts they are only more to branch on.
        """
        self.formulation, self.clock, self.cutoff, self.by_shift = formulation, clock, cutoff, by_shift
        self.lp = pulp.LpProblem("rotation")
        self.tracks: list[Track] = []
        self.costs: list[Expr] = []
        self.spent: list[Expr] = []  # of the formulation's budget
        self.wages: list[Expr] = []  # for one lap of every cycle
        self.branch_first: list[Expr] = []
        self.branch_next: list[Expr] = []
        self.impossible = False
        self._variables = 0
        self._began = monotonic()

    def add_track(self, cycle: Cycle, days: int, laps: Expr = 1) -> Track:
        cycles = self.variable(cycle.most_cycles, True, 1) if cycle.most_cycles > 1 else 1
        self.tracks.append(Track(cycle, days, laps, cycles))
        return self.tracks[-1]

    def variable(self, high: float | None = None, integer: bool = False, low: float = 0) -> Expr:
        self._variables += 1
        return self.lp.add_variable(f"v{self._variables:07}", low, high, "Integer" if integer else "Continuous")

    def at_least(self, expression: Expr, floor: Expr = 0) -> None:
        self._constrain(expression, floor, pulp.LpConstraintGE)

    def equal(self, expression: Expr, target: Expr = 0) -> None:
        self._constrain(expression, target, pulp.LpConstraintEQ)

    def _constrain(self, expression: Expr, other: Expr, sense: int) -> None:
        if not (is_number(other) and other == 0):
            expression = total((expression, -other))
        if is_number(expression):
            self.impossible |= expression < -1e-6 or (sense == pulp.LpConstraintEQ and expression > 1e-6)
        else:
            self.lp.addConstraint(pulp.LpConstraint(expression, sense))

    def branch_on_count(self, count: Expr) -> None:
        """For a sum that is whole in every rotation."""
        if not is_number(count):
            self.branch_first.append(whole := self.variable(integer=True))
            self.equal(count, whole)

    def binds(self, term: Term) -> bool:
        """Hard, or so dear that breaking it once would reach the cutoff."""
        return term.hard or (term.priced and term.least_price >= self.cutoff - 1e-9)

    def forbids_gaps(self, surplus: bool) -> bool:
        """Whether nobody may be extra; or, without `surplus`, missing."""
        return any(
            isinstance(term.form, Cover)
            and term.form.surplus == surplus
            and not term.form.allowance
            and self.binds(term)
            for term in self.formulation.shared
        )

    def charge(self, term: Term, *excesses: Expr, unit: float = 1) -> None:
        """One part of a rule's amount: the largest of the excesses, or 0."""
        if self.binds(term):
            for excess in excesses:
                self.at_least(-excess)
        elif all(map(is_number, excesses)):
            self.pay(term, max([0, *excesses]) / unit)
        else:
            amount = self.variable()
            for excess in excesses:
                self.at_least(amount, excess)
            self.pay(term, amount * (1 / unit))

    def pay(self, term: Term, amount: Expr) -> None:
        (self.wages if term.billed else self.spent if term.budgeted else self.costs).append(amount * term.weight)

    def add_flow(
        self, track: Track, graph: Graph, allowed: Sequence[Collection[int]], integer: bool = False
    ) -> tuple[list[dict[int, Node]], Flow]:
        """Send `laps` units round the graph. A track's first flow defines `on`; later ones are tied to it."""
        way = -1 if graph.backward else 1
        layers = unrolled(graph, allowed[::way], self.cutoff - 1e-9, self.clock)
        most = track.laps if is_number(track.laps) else None
        flow: Flow = []
        for day, layer in enumerate(layers):
            if day % 16 == 0:
                self.clock.check()
            keys = [(node, symbol) for node, arcs in layer.items() for symbol in arcs]
            forced = len(keys) == 1 and most is not None
            flow.append({key: most if forced else self.variable(most, integer) for key in keys})
        self.equal(total(flow[0].values()), track.laps)
        tied_to = track.on[::way]
        for day, layer in enumerate(layers):
            if day % 16 == 0:
                self.clock.check()
            # What enters a node leaves it.
            balance: dict[int, list[tuple[Expr, float]]] = {node: [] for node in layer}
            by_symbol: dict[int, list[tuple[Expr, float]]] = {}
            for (node, symbol), carried in flow[day - 1].items():
                balance[layers[day - 1][node][symbol][0]].append((carried, 1))
            for (node, symbol), carried in flow[day].items():
                balance[node].append((carried, -1))
                by_symbol.setdefault(symbol, []).append((carried, 1))
            for pairs in balance.values():
                self.equal(weighted(pairs))
            sums = {symbol: weighted(pairs) for symbol, pairs in sorted(by_symbol.items())}
            if not tied_to:
                track.on.append(sums if integer and not self.by_shift else self.choices(track, sums))
            else:
                for symbol in sorted(sums.keys() | tied_to[day].keys()):
                    self.equal(sums.get(symbol, 0), tied_to[day].get(symbol, 0))

        prices = ((x, layer[n][s][1]) for layer, arcs in zip(layers, flow) for (n, s), x in arcs.items())
        self.costs.append(weighted(prices))
        for index, meter in enumerate(graph.meters):
            days = [_added_up(index, *day) for day in zip(layers, flow, track.on[::way])]
            days = days[meter.first_day :] + days[: meter.first_day]
            track.tallies[meter] = [total(days[first : first + 7]) for first in range(0, track.days, 7)]
        return layers, flow

    def choices(self, track: Track, sums: dict[int, Expr]) -> dict[int, Expr]:
        """CBC branches on "this shift on this day", which splits the search far more evenly than an arc does."""
        if len(sums) == 1:
            return dict.fromkeys(sums, track.laps)
        chosen = {symbol: self.variable(track.most_laps, integer=True) for symbol in sums}
        for symbol, carried in sums.items():
            self.equal(carried, chosen[symbol])
        return chosen

    def exclude(self, symbols: list[int]) -> None:
        """Some team must differ from this answer, from whichever week its rotation is begun."""
        alike = [self.variable(1) if len(self.tracks) > 1 else 0 for _ in self.tracks]
        self.at_least(len(alike) - 1, total(alike))
        for track, own, same in zip(self.tracks, self.formulation.by_team(symbols), alike):
            for turn in dict.fromkeys(tuple(own[monday:] + own[:monday]) for monday in range(0, track.days, 7)):
                self.clock.check()
                if all(symbol in choices for symbol, choices in zip(turn, track.on)):
                    self.at_least(same + track.days - 1, total(each[symbol] for symbol, each in zip(turn, track.on)))

    def solve(self, options: Sequence[str] = (), objective: Expr = None, step: float | None = None) -> cbc.Answer:
        step = step or self.formulation.step
        objective = total(self.costs) if objective is None else objective
        if self.spent:
            self.at_least(self.formulation.budget, total(self.spent))
        if self.impossible:
            return cbc.Answer(True, False, inf)
        if (monotonic() - self._began) * WRITING_TIME > self.clock.remaining + OVERRUN_SECONDS:
            raise OutOfTime
        # An MPS file has no constant term, and CBC needs at least one row.
        one = self.variable(1, integer=True)
        self.equal(one, 1)
        objective = pulp.LpAffineExpression(objective) if not is_number(objective) else 0 * one + objective
        objective.addterm(one, objective.constant)
        objective.constant = 0
        self.lp.setObjective(objective)
        options = [*options, "-increment", f"{(increment := step * 0.99):.12f}"]
        if self.cutoff < inf:
            options += ["-cutoff", f"{self.cutoff - step / 2:.12f}"]
        answer = cbc.run(self.lp, options, self.clock, self.branch_first, self.branch_next)
        if answer.found and step > FINEST_STEP:
            # CBC looked no closer than this below its solution, and a relaxation's values can lie between the steps.
            return replace(answer, bound=min(answer.bound, max(0, objective.value() - increment)))
        return answer

    def symbols(self) -> list[int]:
        """The solution of an exact model. After a time limit it may be fractional, so the caller measures it."""
        return [
            max(choices, key=lambda symbol: value(choices[symbol])) for track in self.tracks for choices in track.on
        ]
