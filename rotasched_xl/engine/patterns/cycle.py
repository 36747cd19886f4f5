"""One team's cycle in the engine's terms: its rules' forms, and its pattern graph."""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from functools import cached_property
from math import gcd, inf, lcm

from ...errors import InputError, Mistake, TooLargeError
from ...problem import Problem
from ...rotation import OFF
from ...rules import Mode, Rule
from ...rules.cost import Wages
from ...rules.forms import DayWindows, Form, Machine, Meetings, Metered, Pin, Pins, Spread, Total
from ...rules.implied import NoOverlap
from ...rules.weekends import WeekendPattern
from ..clock import Clock
from . import graph as graphs
from .graph import Graph
from .steps import Steps, steps_of
from .terms import Term, is_active, machine_of

MAIN_GRAPH_ARCS = 6_000  # over one period; past it, CBC's time grows faster than the bound improves
SIDE_GRAPH_ARCS = 2_000
SCAFFOLDING = 8  # a product may be this many times too large before it is reduced


class Cycle:
    def __init__(
        self, problem: Problem, codes: Sequence[str], rules: Sequence[Rule], clock: Clock, budgeted: bool
    ) -> None:
        """`problem` is the team's own. A symbol is an index into `codes`. `budgeted` is said of the Soft rules."""
        self.problem, self.codes = problem, codes
        self.symbol = {code: symbol for symbol, code in enumerate(codes)}
        self._offered = [(0, *(self.symbol[code] for code in day)) for day in problem.offered]
        self.machines: dict[Machine, Graph] = {}
        self.too_large: dict[Machine, Steps] = {}  # for any model, whose bound only gets weaker; the search holds them
        layouts = (
            7 * len(rule.shifts) for rule in rules if isinstance(rule, WeekendPattern) and rule.mode is not Mode.PREFER
        )
        self.repeat_days = lcm(problem.pattern_days, *layouts)  # its length must be a multiple of this
        self.terms = [
            self._term(rule, form, clock, budgeted and rule.mode is Mode.SOFT and not isinstance(rule, Wages))
            for rule in (NoOverlap(), *rules)
            if is_active(rule)
            for form in rule.forms(problem)
        ]
        self.graphs = self._combined(clock)
        self.most_cycles = problem.most_cycles  # that the team may yet be split into

    def resized(self, problem: Problem, is_settled: bool) -> "Cycle":
        """For the same team, or one of its cycles. Only the pins depend on which, and nothing on the head count."""
        twin = copy(self)
        twin.problem, twin.most_cycles = problem, 1 if is_settled else problem.most_cycles
        twin.terms = [
            replace(term, form=term.rule.form(problem)) if isinstance(term.form, Pins) else term
            for term in self.terms
            if term.rule.applies_to(problem)
        ]
        vars(twin).pop("pins", None)
        return twin

    @property
    def is_open(self) -> bool:
        """Its head count, or how it is split, is yet to be chosen."""
        return self.problem.people is None or self.most_cycles > 1

    @property
    def people_step(self) -> int:
        """A cycle's head count is a multiple of this, to hold the Pattern and each weekend layout whole."""
        return self.repeat_days // gcd(self.repeat_days, self.problem.period)

    @property
    def fits(self) -> bool:
        """False if its length alone rules it out."""
        if self.problem.people is None:
            return True
        too_short = any(term.hard and pin.day >= self.days for term, pin in self.pins)
        return self.problem.people % self.people_step == 0 and not too_short

    @property
    def days(self) -> int:
        return 7 * self.problem.cycle_weeks

    @property
    def free_days(self) -> int:
        """Those that no Hard rule pins to one symbol."""
        return self.days - len({pin.day for term, pin in self.pins if term.hard and len(pin.codes) == 1})

    def is_modelled(self, term: Term) -> bool:
        return machine_of(term.form) not in self.too_large

    def check_all_is_modelled(self, advice: str) -> None:
        for term in self.terms:
            if not self.is_modelled(term):
                raise TooLargeError(f"{term.rule.describe()} has too large a pattern graph for this. {advice}")

    def offered(self, day: int) -> tuple[int, ...]:
        return self._offered[day % len(self._offered)]

    def symbols_of(self, pin: Pin) -> set[int]:
        return {self.symbol[code] for code in pin.codes if code in self.symbol}

    @cached_property
    def forward_graphs(self) -> list[Graph]:
        """They hold every Hard machine."""
        return [graph for graph in self.graphs if not graph.backward]

    @cached_property
    def meters(self) -> list[Machine]:
        forms = (term.form for term in self.terms if self.is_modelled(term))
        return list(dict.fromkeys(form.machine for form in forms if isinstance(form, Metered)))

    @cached_property
    def social(self) -> list[Term]:
        return [term for term in self.terms if isinstance(term.form, Spread | Meetings)]

    @cached_property
    def pins(self) -> list[tuple[Term, Pin]]:
        return [(term, pin) for term in self.terms if isinstance(term.form, Pins) for pin in term.form.pins]

    @cached_property
    def groups(self) -> list[tuple[int, ...]]:
        groups = (tuple(self.symbol[code] for code in group if code in self.symbol) for group in self.problem.groups)
        return [group for group in groups if group]

    def _term(self, rule: Rule, form: Form, clock: Clock, budgeted: bool) -> Term:
        if budgeted and isinstance(form, Machine):
            form = Total(form, None, 0)  # the prices on arcs are for what is being made small
        if isinstance(form, DayWindows):
            cuts = (cut for each in (form.openings or {}).values() for cut in (each.last_day, each.day_after))
            daily = {amounts.get(code, 0) for amounts in (form.each, *cuts) for code in self.codes}
            return Term.of(rule, form, daily, budgeted)
        if not (machine := machine_of(form)):
            return Term(rule, form, budgeted=budgeted)
        if machine not in self.machines and machine not in self.too_large:
            if (steps := self.steps(machine, rule, clock)).fits_a_model:
                self.machines[machine] = graphs.of_steps(steps)
            else:
                self.too_large[machine] = steps
        return Term.of(rule, form, self.written_out(machine).costs(), budgeted)

    def written_out(self, machine: Machine) -> Graph | Steps:
        return self.machines.get(machine) or self.too_large[machine]

    def steps(self, machine: Machine, rule: Rule, clock: Clock) -> Steps:
        """Over the cycle's symbols, as the rule sees them."""
        seen = rule.codes_seen(self.problem)
        try:
            return steps_of(machine, [code if code in seen else OFF for code in self.codes], clock)
        except TooLargeError as error:
            message = f"{rule.name} has numbers too large to solve. {error} Lower them; a blank cell means no limit."
            raise InputError([Mistake(message, f"Rules row {rule.row}" if rule.row else None)]) from None

    def _combined(self, clock: Clock) -> list[Graph]:
        """The main graph, then side graphs for the machines that would make it too large.

        A model ties the side graphs to the main one by linear constraints, so their memory adds and does not multiply.
        """
        period, modelled = self.problem.period, filter(self.is_modelled, self.terms)
        local = [(term, self.machines[term.form]) for term in modelled if isinstance(term.form, Machine)]
        hard = [graphs.reduced(graphs.forbidding(graph)) for term, graph in local if term.hard]
        weekdays = graphs.of_choices([sorted(set().union(*self._offered[day::7])) for day in range(7)])
        # Hard rules first, since they shrink the graph; those that ignore the weekday cost a seventh to combine.
        parts = [graph for graph in hard if len(graph.layers) == 1] + [weekdays]
        parts += [graph for graph in hard if len(graph.layers) > 1]
        soft = sorted((pair for pair in local if not pair[0].hard), key=lambda pair: -pair[0].weight)
        parts += [graphs.pricing(graph, term.weight) for term, graph in soft]
        parts += [graphs.metering(self.machines[meter], meter) for meter in self.meters]

        combined = [graphs.of_choices([range(len(self.codes))])]
        for part in (each for each in parts if not each.backward):
            for index, graph in enumerate(combined):
                budget = max(SIDE_GRAPH_ARCS if index else MAIN_GRAPH_ARCS, graph.arcs_over(period))
                layers = lcm(len(graph.layers), len(part.layers))
                room = SCAFFOLDING * budget * layers / period if part.has_memory else inf
                joined = graphs.product(graph, part, clock, room)
                if joined and joined.arcs_over(period) <= budget:
                    combined[index] = joined
                    break
            else:
                combined.append(part)
        return combined + [part for part in parts if part.backward]
