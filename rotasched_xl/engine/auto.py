"""The default search: the circulation, then rounds of doubling effort in which annealing runs beside CBC.

Effort is counted in moves and in nodes, never in seconds, and the two sides meet only between rounds. So the same
input takes the same path on any machine, with one core or two.
"""

import sys
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from functools import cached_property
from math import inf
from threading import Event
from typing import TYPE_CHECKING

from .clock import COMPILING, Clock
from .incumbent import Incumbent
from .local_search import cache
from .patterns.pins import pins_fit
from .prover import Prover

if TYPE_CHECKING:
    from .local_search.runs import Runs

WAIT_SECONDS = 0.05
LONGEST_ANNEALING, DAYS_AN_EFFORT = 8, 44  # of one round; a long cycle gets more, for runs that cool slowly
# Past so many teams × shifts, CBC has many equal ways to try, and annealing many ways out. So that goes first.
MANY_WAYS, FIRST_EFFORT = 5, 3
PATIENCE = 24  # a search is ended once this effort, or a quarter of all so far, has gained nothing
DAYS_A_PATIENCE = 260  # past this, it grows with the square of the cycle, as the number of swaps does
MORE_PATIENT = 6  # times that, where a proof is near or a shift may be unfilled for no reason


@dataclass(frozen=True)
class Aim:
    any_rotation: bool = False  # the first one that breaks no Hard rule will do
    proof: bool = True  # False spends nothing on the bound after the first circulation
    most_effort: float = inf


BEST = Aim()


class AutoSearch:
    def __init__(self, incumbent: Incumbent, clock: Clock, aim: Aim = BEST) -> None:
        self.incumbent, self.formulation, self.aim = incumbent, incumbent.formulation, aim
        self.clock = clock.until(lambda: aim.any_rotation and incumbent.best)
        self.prover = Prover(self.formulation)

    @cached_property
    def annealings(self) -> "list[Runs]":
        from .local_search.runs import for_two_cores  # imports NumPy

        return for_two_cores(self.formulation, self.incumbent.excluded)

    def run(self, start: list[int] | None = None) -> None:
        incumbent = self.incumbent
        if not all(map(pins_fit, self.formulation.cycles)):
            incumbent.bound = inf
        anneals_first = sum(len(cycle.codes) - 1 for cycle in self.formulation.cycles) > MANY_WAYS
        if not incumbent.settled and anneals_first and not self.clock.expired():
            self._round(FIRST_EFFORT, 0, start)
        if not incumbent.settled and not incumbent.excluded:
            self.prover.begin(incumbent, self.clock, self.aim.proof)
            if not anneals_first and not self.aim.any_rotation:
                self.prover.reorder(incumbent, self.clock)
        spent, enough, longest = 0, inf, max(LONGEST_ANNEALING, self.formulation.days // DAYS_AN_EFFORT)
        while not incumbent.settled and (effort := spent + 1) <= self.aim.most_effort and not self.clock.expired():
            before = incumbent.penalty, incumbent.bound
            # CBC begins anew each round, so it needs ever longer ones. Annealing goes on from where it was.
            beside = self.prover.plan(incumbent, self.clock, effort) if self.aim.proof else 0
            effort = effort if beside else int(min(effort, longest, enough - spent))
            self._round(beside or effort, effort if beside else 0, self.prover.tour or start)
            spent += effort
            if incumbent.best and (enough == inf or (incumbent.penalty, incumbent.bound) != before):
                enough = spent + max(self._patience(), spent // 4)
            if spent >= enough:
                incumbent.stalled = not self.clock.expired()
                return

    def _patience(self) -> int:
        penalty, bound = self.incumbent.penalty, self.incumbent.bound
        one_step = penalty - bound <= self.formulation.step + 1e-6
        worth_it = self.prover.hopeful or one_step or self.formulation.gap_may_be_cover(penalty, bound)
        by_length = (self.formulation.days / DAYS_A_PATIENCE) ** 2
        by_shifts = (len(self.formulation.codes) - 1) / MANY_WAYS
        return int(PATIENCE * (MORE_PATIENT if worth_it else min(MORE_PATIENT, max(1, by_length, by_shifts))))

    def _round(self, effort: int, proving: int, draft: list[int] | None) -> None:
        """One annealer beside the prover, or beside a second annealer when the effort for `proving` is 0.

        The first annealer wins a tie, and nothing but a rotation at the bound ends its round. So it does not matter
        which side is faster.
        """
        incumbent, proof, stop = self.incumbent, self.incumbent.fork(), Event()
        first, *others = annealings = self.annealings[: 1 if proving else 2]
        for annealing in annealings:
            annealing.prepare(incumbent, draft)

        def goal() -> float:
            return inf if stop.is_set() else max(proof.bound, sys.float_info.max * self.aim.any_rotation)

        def reached() -> bool:
            return first.best_penalty <= goal() + 1e-6

        self.clock.session.stage = COMPILING if cache.is_to_be_warmed() else "Improving the rotation"
        incumbent.underway = lambda: min(annealing.best_penalty for annealing in annealings)
        try:
            with ThreadPoolExecutor(self.clock.session.cores) as threads:
                try:
                    running = [threads.submit(first.run, effort, goal)]
                    running += [threads.submit(e.run, effort, lambda: inf if reached() else goal()) for e in others]
                    if self.clock.session.cores == 1:
                        self._wait_for(running)
                    if proving and not reached():
                        self.prover.work(proof, self.clock.until(reached), proving)
                    self._wait_for(running)
                finally:
                    stop.set()
        finally:
            for annealing in annealings:
                if annealing.best and not (self.aim.any_rotation and incumbent.best):
                    incumbent.offer(annealing.best)
            if not (self.aim.any_rotation and incumbent.best):
                incumbent.join(proof)

    def _wait_for(self, running: list[Future[None]]) -> None:
        while not self.clock.expired() and wait(running, WAIT_SECONDS).not_done:
            pass
        for future in running:
            if future.done():
                future.result()
