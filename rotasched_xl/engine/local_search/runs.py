"""One core's annealing: run after run, each from a start of its own. The way that has done better gets most runs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import ceil, inf

from ..incumbent import Incumbent
from ..patterns.formulation import Formulation
from .annealer import Annealer
from .arrays import Search
from .cooling import HOLDING, MELTING, Cooling, Way
from .packing import packed, with_own_state
from .scores import EPSILON

MOVES, MORE_MOVES_A_DAY = 300_000, 300  # for each unit of effort
MOVES_A_PAIR_OF_DAYS = 100  # which caps that for a tiny cycle
# In one run. A short cycle does better with many runs, and a long one with slower cooling.
RUN_MOVES_A_DAY, RUN_MOVES_A_PAIR_OF_DAYS = 5_000, 12
RUNS_FOR_THE_LOSER = 5  # it gets one in so many
UNTRIED = -inf


@dataclass
class _Record:
    way: Way
    symbols: list[int]  # where its last run ended
    lowest: float = UNTRIED  # the least penalty that a run has ended with
    trapped: bool = False  # its last run ended with the penalty that it began with


def for_two_cores(formulation: Formulation, excluded: Sequence[list[int]]) -> "list[Runs]":
    first = packed(formulation, excluded)
    return [Runs(formulation, search, core) for core, search in enumerate((first, with_own_state(first)))]


class Runs:
    def __init__(self, formulation: Formulation, search: Search, core: int) -> None:
        self.formulation, self.core, self.count = formulation, core, 0
        self.annealer, self.cooling = Annealer(formulation, search, core), Cooling(formulation, core)
        self.mostly_pinned = formulation.is_most_days(sum(len(cycle.pins) for cycle in formulation.cycles))
        self.tour: list[int] | None = None
        self.tours_cover = 0.0  # its penalty for cover, which is about the least there is
        self.start: list[int] = []  # the tour, or the rotation to stay close to
        self.records: list[_Record] = []
        self.known: list[int] = []  # the best before this round
        self.bound = 0.0

    @property
    def best(self) -> list[int] | None:
        """If this round found a better one."""
        return self.annealer.best

    @property
    def best_penalty(self) -> float:
        return self.annealer.best_penalty

    def prepare(self, incumbent: Incumbent, tour: list[int] | None) -> None:
        self.annealer.forget_best(incumbent.penalty)
        self.known, self.bound = incumbent.symbols, incumbent.bound
        if self.records and tour is self.tour:
            return
        self.tour, start = tour, tour or [0] * self.formulation.days
        if tour:
            self.annealer.load(tour)
            self.tours_cover = self.annealer.cover_penalty
        self.start = self._with_pins(start) if self.mostly_pinned else start
        self.records = [_Record(HOLDING, self.start), *(self.records[1:] or [_Record(MELTING, self.start)])]

    def _with_pins(self, symbols: list[int]) -> list[int]:
        teams = self.formulation.by_team(symbols)
        for cycle, own in zip(self.formulation.cycles, teams):
            for _, pin in cycle.pins:
                if pin.day < cycle.days:
                    own[pin.day] = min(cycle.symbols_of(pin).intersection(cycle.offered(pin.day)), default=own[pin.day])
        return [symbol for own in teams for symbol in own]

    def run(self, effort: int, goal: Callable[[], float]) -> None:
        days = self.formulation.days
        moves = effort * min(MOVES + MORE_MOVES_A_DAY * days, MOVES_A_PAIR_OF_DAYS * days * days)
        runs = ceil(moves / (days * max(RUN_MOVES_A_DAY, RUN_MOVES_A_PAIR_OF_DAYS * days)))
        for _ in range(runs):
            if self.best_penalty > goal() + EPSILON:
                self._run(moves // runs, goal)

    def _run(self, moves: int, goal: Callable[[], float]) -> None:
        annealer, cooling, best = self.annealer, self.cooling, self.best or self.known
        self.count += 1
        # The two cores begin with different ways.
        leader, loser = sorted(self.records[:: -1 if self.core else 1], key=lambda record: record.lowest)
        tried = leader.lowest != UNTRIED
        record = loser if tried and self.count % RUNS_FOR_THE_LOSER == 0 else leader
        schedule = cooling.schedule(record.way, moves, self.best_penalty, self.bound)
        cover_lags = self.formulation.gap_may_be_cover(self.best_penalty, self.bound)
        if cover_lags and (self.count % 2 or not best):
            annealer.load(self.start)
            schedule = cooling.trading_cover(schedule, self.tours_cover)
        elif cover_lags:
            annealer.load(best)
            schedule = cooling.trading_cover(
                schedule, max(self.tours_cover, annealer.cover_penalty - cooling.dearest_gap)
            )
        else:
            annealer.load(best if best and tried and record is leader else record.symbols)
            schedule = cooling.keeping_cover(schedule, annealer.cover_penalty)
        began = annealer.penalty
        if record.trapped and record.way is MELTING:
            annealer.cool(cooling.scrambling(schedule), goal)
        for part in cooling.with_evening_out(schedule) if record.way is HOLDING and best else [schedule]:
            annealer.cool(part, goal)
        record.symbols, ended = annealer.symbols, inf if annealer.broken else annealer.penalty
        record.trapped = abs(ended - began) < EPSILON
        record.lowest = ended if record.lowest == UNTRIED else min(record.lowest, ended)
