"""How hot a run of annealing is, and what a broken Hard rule costs in it.

The numbers were tuned on rotas of 8 to 200 people with a ward's rules.
"""

from dataclasses import replace
from math import inf
from random import Random
from statistics import geometric_mean
from typing import NamedTuple

from ...rules.forms import Cover
from ..patterns.formulation import Formulation
from .annealer import Schedule

# Heat and prices are in typical weights. That is the mean of the dearest weights that could still be saved.
ALIKE_WEIGHTS = 1 / 4  # down to this share of the dearest
WEIGHTS_THAT_MATTER = 10  # up to this many times the gap to the bound
COLD = 0.07
COLD_IN_LIGHTEST_WEIGHTS, COLD_IN_MEETING_WEIGHTS = 0.5, 0.22  # a run must end cold enough to feel those too
FEW_SHIFTS = 6  # with more, a day has so many ways to be slightly wrong that it must end colder still
COLD_IN_PREFERENCES = 0.15
MOST_HARD_PRICE = 6  # in dearest weights
SCRAMBLING_HEAT, SCRAMBLING_SHARE = 0.5, 0.2  # in broken Hard rules; of the moves of a run
NEAR_PINS = 3  # where most days are pinned, the heat goes by this many times their weight

# From few colleagues to many, ever more of a run goes to evening out their meetings.
FEW_COLLEAGUES, MANY_COLLEAGUES, SHORT_SWAP = 30, 65, 2
MOST_EVENING_OUT = 0.8
# Meetings that must stay as even as they were need it warmer: the heats and the least price, in the highest price.
ON_A_BUDGET = 1 / 15, 1 / 60, 1 / 3
FREEZING, AROUND_FREEZING = 0.95, 1.25  # in weights, over the root of the head count

EDITS, EDITS_WHERE_COVER_IS_FIXED = 0.2, 0.01  # shares of the moves
GAP_PRICE = 3  # while gaps in cover are being traded for broken Hard rules, one costs so many of those


class Way(NamedTuple):
    """Each run draws its heat, its price of a broken Hard rule and its stiffness from these ranges."""

    heat: tuple[float, float]
    hard_price: tuple[float, float]
    stiffness: tuple[float, float]


# Holding on to the blocks that the circulation chose, and only trading and re-ordering them, wins where they suit.
HOLDING = Way(heat=(0.09, 0.22), hard_price=(1.5, 2.5), stiffness=(1.6, 4))
# Melting them wins where the circulation missed a rule.
MELTING = Way(heat=(0.2, 0.42), hard_price=(0.8, 1.5), stiffness=(1, 1))


class Cooling:
    def __init__(self, formulation: Formulation, seed: int) -> None:
        self.formulation, self.random, cycles = formulation, Random(seed), formulation.cycles
        priced = [term for term in formulation.terms if term.priced and not isinstance(term.form, Cover)]
        self.weights = sorted({term.weight for term in priced}) or [1]
        self.days_worth = [term.weight * term.stride for term in priced] or [1]
        self.meetings = [(c.problem.head_count, term.weight) for c in cycles for term in c.social if term.priced]
        self.meetings_on_a_budget = any(term.budgeted for cycle in cycles for term in cycle.social)
        pins = [term.weight for cycle in cycles for term, _ in cycle.pins if term.priced]
        self.pin_weight = min(pins) if formulation.is_most_days(len(pins)) else 0
        self.lightest_gap = min(formulation.cover_weights, default=inf)
        self.dearest_gap = max(formulation.cover_weights, default=0)

    def schedule(self, way: Way, moves: int, penalty: float, bound: float) -> Schedule:
        reach = WEIGHTS_THAT_MATTER * (penalty - bound)
        dearest = max([weight for weight in self.weights if weight <= reach] or self.weights[:1])
        typical = geometric_mean(weight for weight in self.weights if ALIKE_WEIGHTS * dearest <= weight <= dearest)
        lightest = COLD_IN_LIGHTEST_WEIGHTS * self.weights[0] / max(1, (len(self.formulation.codes) - 1) / FEW_SHIFTS)
        if self.formulation.budget is not None:
            # What is preferred is often counted in hours, and one changed day is worth many of those.
            typical, lightest = geometric_mean(self.days_worth), COLD_IN_PREFERENCES * self.weights[0]
        heat, price, stiffness = (self.random.uniform(*limits) for limits in way)
        cover_is_fixed = self.formulation.needed and bound < self.lightest_gap
        schedule = Schedule(
            moves,
            hot=heat * typical,
            cold=min(COLD * typical, lightest, *(COLD_IN_MEETING_WEIGHTS * weight for _, weight in self.meetings)),
            least_hard_price=price * typical,
            most_hard_price=MOST_HARD_PRICE * max(*self.weights, *self.days_worth),
            stiffness=stiffness,
            edit_share=EDITS_WHERE_COVER_IS_FIXED if cover_is_fixed else EDITS,
        )
        if self.meetings_on_a_budget:
            price = schedule.most_hard_price
            hot, cold, least_price = (price * share for share in ON_A_BUDGET)
            return replace(schedule, hot=hot, cold=cold, least_hard_price=least_price, stiffness=1)
        if near_pins := NEAR_PINS * self.pin_weight:
            return replace(schedule, hot=heat * near_pins, cold=COLD * near_pins, stiffness=1)
        return schedule

    def with_evening_out(self, schedule: Schedule) -> list[Schedule]:
        """The last meetings of a large team are evened out by short swaps, at just the heat at which they freeze.

        The warm part must come first: short swaps alone leave the blocks in an order with few moves that cost nothing.
        """
        people, weight = max(self.meetings, default=(0, 0))
        share = min(MOST_EVENING_OUT, (people - FEW_COLLEAGUES) / (MANY_COLLEAGUES - FEW_COLLEAGUES))
        if share <= 0 or self.pin_weight:
            return [schedule]
        heat, moves = FREEZING * weight / people**0.5, int(share * schedule.moves)
        evening_out = replace(
            schedule, hot=heat * AROUND_FREEZING, cold=heat / AROUND_FREEZING, longest_swap=SHORT_SWAP
        )
        return [replace(schedule, moves=schedule.moves - moves), replace(evening_out, moves=moves)]

    def scrambling(self, schedule: Schedule) -> Schedule:
        """The Hard rules can wall a short cycle in, and only a heat that ignores them gets it out."""
        price = schedule.least_hard_price
        moves = int(SCRAMBLING_SHARE * schedule.moves)
        return replace(
            schedule, moves=moves, hot=SCRAMBLING_HEAT * price, cold=schedule.hot, most_hard_price=price, stiffness=1
        )

    def keeping_cover(self, schedule: Schedule, cover: float) -> Schedule:
        """Cover that is dearer than a Hard rule must earn nothing, or it would be bought by breaking those."""
        return replace(schedule, cover_floor=cover if self.dearest_gap > schedule.least_hard_price else 0)

    def trading_cover(self, schedule: Schedule, wanted_cover: float) -> Schedule:
        """A gap is felt as a few broken Hard rules, and their price can rise past that, which opens a gap instead."""
        share = min(1, GAP_PRICE * schedule.least_hard_price / self.dearest_gap) if self.dearest_gap else 1
        return replace(
            schedule,
            most_hard_price=max(schedule.most_hard_price, GAP_PRICE**2 * schedule.least_hard_price),
            edit_share=EDITS,
            cover_floor=wanted_cover if share < 1 else 0,
            cover_share=share,
        )
