"""The default search's work with CBC: the circulation, its connectivity, and the network model."""

from contextlib import suppress
from math import inf

from .. import limits
from ..rules.forms import Windows
from .clock import Clock, OutOfTime
from .incumbent import Incumbent
from .models import cbc, circulation, network
from .models.circulation import TeamFlow
from .models.tours import Tour, joined
from .patterns.formulation import Formulation
from .patterns.pins import best_turn
from .patterns.tightening import tightened

# Nodes × variables² for each unit of effort: the time for a node grows with the square of the model.
CIRCULATION_WORK = 250_000_000
NETWORK_WORK = 1_200_000_000
FEWEST_NODES = 80
SMALL_NETWORK, LARGEST_PROBE = 2_500, 60_000
QUICK_TO_CONNECT = 1_500  # arcs; for a larger graph, annealing is given a try first
OVERHEAD_ARCS = 500  # what a run of CBC costs whatever its size
EFFORT_TO_PROBE, EFFORT_TO_TIGHTEN = 4, 8
BESIDE_ALL_NODES = 16  # more effort; CBC takes at least that long when it uses all its nodes
SHARE_TO_BEGIN = 0.6  # of the time, so that annealing gets its turn however slow CBC is
REORDERINGS, MOST_WEEKS_TO_REORDER = 24, 40  # a longer cycle seldom comes right by chance
PROVABLE_WEEKS, PROVABLE_PEOPLE_WITH_MEETINGS = 14, 8


class _Circulation:
    """One circulation, solved again with more nodes or as one tour until it has nothing more to tell."""

    def __init__(self, formulation: Formulation, tight: bool = False) -> None:
        self.formulation, self.tight = formulation, tight
        self.arcs = OVERHEAD_ARCS + circulation.size(formulation)
        self.flows: list[TeamFlow] = []  # of the last solve, if it found any
        self.cutoff = inf  # of the last solve
        self.apart: set[int] = set()  # the teams whose flow fell into separate tours
        self.exhausted = self.thorough = self.cut_short = False

    @property
    def suits_cuts(self) -> bool:
        """On the larger models they take longer than the branching that they save."""
        return not self.tight and not self.apart

    def nodes(self, effort: int) -> int:
        return effort * CIRCULATION_WORK // self.arcs**2

    def is_due(self, effort: int, penalty: float, promising: bool) -> bool:
        """The quick solve always is, and so are cuts below a new penalty. Many nodes can take seconds."""
        quick = not self.thorough or (self.suits_cuts and penalty < self.cutoff)
        return not self.exhausted and (quick or (promising and self.nodes(effort) >= FEWEST_NODES))

    def solve(self, incumbent: Incumbent, clock: Clock, effort: int) -> list[int] | None:
        """Returns the tour, if one was found. Its cover is the best there is, but it may break other rules."""
        clock.session.stage = "Solving the circulation"
        cutting = self.suits_cuts and (self.thorough or incumbent.best is not None)
        model, flows = circulation.build(self.formulation, clock, incumbent.penalty, by_shift=cutting)
        for team in sorted(self.apart):
            flows[team].connect()
        limit = cbc.node_limit(max(self.nodes(effort), FEWEST_NODES))
        options = [*(circulation.CUTTING if cutting else circulation.THOROUGH), *limit]
        answer = model.solve(options if cutting or self.thorough else circulation.QUICK)
        incumbent.learn(answer, model.cutoff)
        self.flows, self.cutoff, self.cut_short = flows if answer.found else [], model.cutoff, not answer.proven
        self.thorough |= self.cut_short
        # A flow that came at the last moment is still worth joining.
        if not (tours := self.tours(Clock.start(clock.session))):
            return None
        apart = {team for team, own in enumerate(tours) if len(own) > 1}
        self.exhausted, self.apart = answer.proven and not apart, self.apart | apart
        incumbent.offer(symbols := self.rotation(tours))
        # The quick settings find a tour, or a graph that falls apart. They seldom show what being one tour costs.
        self.thorough |= bool(apart) and (self.arcs > QUICK_TO_CONNECT or incumbent.best is not None)
        return symbols

    def tours(self, clock: Clock, seed: int = 0) -> list[list[Tour]]:
        """Those of each team, joined where they can be."""
        found = [flow.tours(seed) or [] for flow in self.flows]
        return [joined(flow.layers, own, clock) for flow, own in zip(self.flows, found)] if all(found) else []

    def rotation(self, tours: list[list[Tour]]) -> list[int]:
        return [
            symbol
            for cycle, own in zip(self.formulation.cycles, tours)
            for symbol in best_turn(cycle, [symbol for tour in own for symbol in tour.symbols])
        ]


class Prover:
    def __init__(self, formulation: Formulation) -> None:
        self.formulation, self.circulation = formulation, _Circulation(formulation)
        self.tour: list[int] | None = None  # the latest
        self.may_tighten = any(isinstance(term.form, Windows) for term in formulation.terms)
        self.network_size = network.size(formulation)
        few_people = not any(
            cycle.social and cycle.free_days > PROVABLE_PEOPLE_WITH_MEETINGS * cycle.problem.period
            for cycle in formulation.cycles
        )
        short = sum(cycle.free_days for cycle in formulation.cycles) <= 7 * PROVABLE_WEEKS
        self.hopeful = few_people and short and self.network_size <= SMALL_NETWORK  # a proof is likely, given time

    def begin(self, incumbent: Incumbent, clock: Clock, proof: bool) -> None:
        """Most problems end here."""
        clock = clock.share(SHARE_TO_BEGIN)
        self._circulate(incumbent, clock, 1)
        if proof and self.circulation.apart and self.circulation.arcs <= QUICK_TO_CONNECT and not incumbent.best:
            self._circulate(incumbent, clock, 1)

    def reorder(self, incumbent: Incumbent, clock: Clock) -> None:
        """Another tour of the same flow often mends a limit over several weeks, and then Numba need not load."""
        own = self.circulation
        if own.exhausted and not self.formulation.social and self.formulation.days <= 7 * MOST_WEEKS_TO_REORDER:
            for seed in range(1, 1 + REORDERINGS):
                if not incumbent.settled and not clock.expired():
                    incumbent.offer(own.rotation(own.tours(clock, seed)))

    def plan(self, incumbent: Incumbent, clock: Clock, effort: int) -> int:
        """The effort of annealing that would take about as long as `work` will; 0 when there is no work."""
        if effort == 1 and self.tour:
            return 0  # CBC is far quicker below the penalty of a good rotation, so annealing goes first
        if self.may_tighten and effort >= EFFORT_TO_TIGHTEN:
            self.may_tighten = False
            with suppress(OutOfTime):
                if tight := tightened(self.formulation, clock):
                    self.circulation = _Circulation(tight, tight=True)
        # With no rotation yet there may be none, and on one core the proof of that would have to wait.
        beside_all_nodes = effort + (BESIDE_ALL_NODES if incumbent.best else 0)
        if self._circulation_is_due(incumbent, effort):
            return beside_all_nodes if self.circulation.cut_short else effort
        return 0 if self._network_nodes(incumbent, effort) is None else beside_all_nodes

    def work(self, incumbent: Incumbent, clock: Clock, effort: int) -> None:
        with suppress(OutOfTime):
            if self._circulation_is_due(incumbent, effort):
                self._circulate(incumbent, clock, effort)
            if not incumbent.settled and (nodes := self._network_nodes(incumbent, effort)) is not None:
                clock.session.stage = "Solving the network model"
                model = network.build(self.formulation, clock, incumbent.penalty)
                incumbent.solve_exact(model, [*cbc.LIGHT, *cbc.node_limit(nodes)])

    def _circulation_is_due(self, incumbent: Incumbent, effort: int) -> bool:
        # Whole numbers and connectivity seldom cost more than one breach, unless it is cover that they spoil.
        penalty, bound, formulation = incumbent.penalty, incumbent.bound, self.formulation
        dearest = max((term.weight for c in formulation.cycles for term in c.terms if term.priced), default=0)
        small = penalty - bound <= dearest or self.circulation.arcs <= QUICK_TO_CONNECT
        promising = small or not incumbent.best or formulation.gap_may_be_cover(penalty, bound)
        return self.circulation.is_due(effort, penalty, promising)

    def _circulate(self, incumbent: Incumbent, clock: Clock, effort: int) -> None:
        if not incumbent.settled and not clock.expired():
            with suppress(OutOfTime):
                self.tour = self.circulation.solve(incumbent, clock, effort) or self.tour

    def _network_nodes(self, incumbent: Incumbent, effort: int) -> int | None:
        size = self.network_size
        promise = 1 if self.hopeful else 1 / 16 if incumbent.best else 1 / 2
        nodes = int(NETWORK_WORK * effort * promise / max(size + 200, 1500) ** 2)
        # Fixed cells that clash with a rule on hours escape the circulation, but seldom the network's first LP.
        pinned = any(len(cycle.pins) > 1 for cycle in self.formulation.cycles)
        probe = effort == EFFORT_TO_PROBE and pinned and not incumbent.best and size <= LARGEST_PROBE
        return nodes if probe or (nodes >= 2 * FEWEST_NODES and size <= limits.NETWORK_ARCS) else None
