"""The linear form of the rules for the whole workplace. They alone tie the teams together."""

from ...rules.forms import Cover, Kinds, Spare, shifts_worth
from ..patterns.formulation import DemandCell, Member
from ..patterns.terms import Term
from .meetings import Gaps
from .model import Expr, Model, total, weighted

SINGLE_STEPS = 8  # spare people who are priced one by one in a folded model; the rest go in ever larger steps
FINEST_COUNT = 1e-4  # of a shift; counting in less gives coefficients with which CBC wrongly finds no solution


def add_shared_rules(model: Model, days: int) -> Gaps:
    """Each cell is stated once for so many days. If the period is longer, it is the sum over days that far apart."""
    formulation, gaps = model.formulation, Gaps()
    covers = [(term, term.form) for term in formulation.shared if isinstance(term.form, Cover)]
    for in_pieces in sorted({formulation.is_in_pieces(form) for _, form in covers} or {False}):
        alike = [(term, form) for term, form in covers if formulation.is_in_pieces(form) == in_pieces]
        gaps = _add_cover(model, days, formulation.demand_cells(days, in_pieces), alike)
    for term in formulation.shared:
        if isinstance(form := term.form, Spare):
            for cell in formulation.demand_cells(days, formulation.is_in_pieces(form)):
                _add_spare(model, days, cell, term, form)
        elif isinstance(form, Kinds):
            _add_kinds(model, days, term, form)
    return gaps


def _people(model: Model, members: list[Member], days: int) -> Expr:
    return total(on.get(symbol, 0) for team, day, symbol in members for on in model.tracks[team].on[day::days])


def _add_cover(model: Model, days: int, cells: list[DemandCell], covers: list[tuple[Term, Cover]]) -> Gaps:
    """At each moment of a cell, low - missing ≤ people ≤ high + extra."""
    none_missing, none_extra = model.forbids_gaps(surplus=False), model.forbids_gaps(surplus=True)
    repeats, gaps = model.formulation.problem.period // days, []
    for need, moments, _ in cells:
        missing = 0 if none_missing or not need.low else model.variable(need.low * repeats)
        extra = 0 if none_extra or need.high is None else model.variable()
        for present in (_people(model, members, days) for members in moments):
            if need.low == need.high and len(moments) == 1:
                model.equal(total((present, missing, -extra)), need.low * repeats)
                continue
            if need.low:
                model.at_least(total((present, missing)), need.low * repeats)
            if need.high is not None:
                model.at_least(total((need.high * repeats, extra)), present)
        gaps.append((missing, extra))

    def amount(form: Cover, unit: float = 1) -> Expr:
        worth = (shifts_worth(cell.minutes, form.length) / unit for cell in cells)
        return weighted((gap[form.surplus], each) for gap, each in zip(gaps, worth))

    if not all(track.exact for track in model.tracks):
        # Settling how many are missing in all, and how many extra, lifts a fractional bound at once.
        for term, form in {form.surplus: (term, form) for term, form in covers}.values():
            if term.grain >= FINEST_COUNT:
                model.branch_on_count(amount(form, term.grain))
    for term, form in covers:
        model.charge(term, amount(form) - form.allowance)
    return {member: gap for cell, gap in zip(cells, gaps) for member in cell.moments[0]}


def _add_spare(model: Model, days: int, cell: DemandCell, term: Term, form: Spare) -> None:
    """The k-th spare person costs k. A step of several is priced as its first, which keeps the bound true."""
    period, free = model.formulation.problem.period, cell.need.low + form.above
    most = sum(track.most_laps * track.days for track in model.tracks) // period
    if cell.need.high is not None and model.forbids_gaps(surplus=True):
        most = min(most, cell.need.high)
    if most <= free:
        return
    steps, spare, one_by_one = [], 0, all(track.exact for track in model.tracks)
    while spare < most - free and not model.binds(term):
        width = 1 if one_by_one or spare < SINGLE_STEPS else spare // 2
        steps.append((model.variable(width * period // days), spare + 1))
        spare += width
    for members in cell.moments:
        model.at_least(total((free * period // days, *(step for step, _ in steps))), _people(model, members, days))
    model.pay(term, weighted(steps) * shifts_worth(cell.minutes, form.length))


def _add_kinds(model: Model, days: int, term: Term, form: Kinds) -> None:
    used = []
    for cell in model.formulation.symbol_cells(days):
        used.append(is_used := model.variable(1, integer=True))
        for team, day, symbol in cell.moments[0]:
            track = model.tracks[team]
            for on in track.on[day::days]:
                model.at_least(is_used * track.most_laps, on.get(symbol, 0))
    model.branch_first += used
    model.charge(term, total(used) - form.allowance)
