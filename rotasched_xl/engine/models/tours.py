"""From a circulation to one rotation: Euler tours, and the local exchanges that join separate ones."""

from collections.abc import Iterator
from dataclasses import dataclass
from operator import add, sub
from random import Random

from ..clock import Clock
from ..patterns.graph import Node

Layers = list[dict[int, Node]]
EXCHANGE_DAYS = 14
MOST_PAIRS = 6_000


@dataclass
class Tour:
    """A closed walk from the first layer: the node before each day, and that day's symbol."""

    nodes: list[int]
    symbols: list[int]


def euler_tours(layers: Layers, flow: list[dict[tuple[int, int], int]], seed: int) -> list[Tour] | None:
    """One tour for each connected part of the flow; None if it does not balance. The seed orders the blocks."""
    days = len(layers)
    exits: list[dict[int, list[int]]] = [{} for _ in layers]
    surplus: dict[tuple[int, int], int] = {}
    for day, arcs in enumerate(flow):
        for (node, symbol), units in arcs.items():
            exits[day].setdefault(node, []).extend([symbol] * units)
            head = (day + 1) % days, layers[day][node][symbol][0]
            surplus[head] = surplus.get(head, 0) + units
            surplus[day, node] = surplus.get((day, node), 0) - units
    if any(surplus.values()):
        return None
    # Taking the arcs in order would put all the alike weeks together.
    random = Random(seed)
    for symbols in (symbols for day in exits for symbols in day.values() if symbols[0] != symbols[-1]):
        symbols.sort(key=lambda _: random.random())
    tours = []
    for start, unused in exits[0].items():
        if not unused:
            continue
        path: list[tuple[int, int]] = []
        closed: list[tuple[int, int]] = []
        node = start
        while True:  # Hierholzer's algorithm
            day = len(path) % days
            if symbols := exits[day][node]:
                symbol = symbols.pop()
                path.append((node, symbol))
                node = layers[day][node][symbol][0]
            elif path:
                closed.append(path.pop())
                node = closed[-1][0]
            else:
                break
        closed.reverse()
        tours.append(Tour([step[0] for step in closed], [step[1] for step in closed]))
    return tours


def joined(layers: Layers, tours: list[Tour], clock: Clock) -> list[Tour]:
    """Join as many tours as can be, at no cost and with the same cover."""
    waiting = sorted(tours, key=lambda tour: -len(tour.symbols))
    apart: list[Tour] = []
    while waiting:
        tour = waiting.pop()
        for other in waiting:
            if both := _join_two(layers, tour, other, clock):
                waiting[waiting.index(other)] = both
                waiting, apart = waiting + apart, []
                break
        else:
            apart.append(tour)
    return apart


def _stretches(tour: Tour, day: int, days: int) -> Iterator[int]:
    """One position on this day for each different way in which the tour goes on."""
    seen = set()
    for position in range(day, len(tour.symbols), days):
        key = tour.nodes[position], *tour.symbols[position : position + 7]
        if key not in seen:
            seen.add(key)
            yield position


def _join_two(layers: Layers, first: Tour, second: Tour, clock: Clock) -> Tour | None:
    days, tried = len(layers), 0
    for day in range(days):
        others = list(_stretches(second, day, days))
        for here in _stretches(first, day, days):
            clock.check()
            for there in others:
                if crossing := _crossing(layers, first, here, second, there):
                    return _spliced(layers, first, here, second, there, crossing)
            tried += len(others)
            if tried > MOST_PAIRS:
                return None
    return None


def _crossing(layers: Layers, first: Tour, here: int, second: Tour, there: int) -> list[bool] | None:
    """The days on which two walkers trade shifts so that each ends up on the other's tour."""
    size_a, size_b = len(first.symbols), len(second.symbols)
    zero = (0.0,) * len(layers[here % len(layers)][first.nodes[here]][first.symbols[here]][2])
    states = {(first.nodes[here], second.nodes[there], zero): (0.0, list[bool]())}
    for step in range(min(EXCHANGE_DAYS, size_a, size_b)):
        layer, a, b = layers[(here + step) % len(layers)], (here + step) % size_a, (there + step) % size_b
        symbol_a, symbol_b = first.symbols[a], second.symbols[b]
        old_a, old_b = layer[first.nodes[a]][symbol_a], layer[second.nodes[b]][symbol_b]
        following: dict[tuple[int, int, tuple[float, ...]], tuple[float, list[bool]]] = {}
        for (left, right, drift), (cost, trades) in states.items():
            for trade in (False, True) if symbol_a != symbol_b else (False,):
                new_a = layer[left].get(symbol_b if trade else symbol_a)
                new_b = layer[right].get(symbol_a if trade else symbol_b)
                if new_a and new_b:
                    moved = drift and tuple(
                        map(sub, map(add, map(add, drift, new_a[2]), new_b[2]), map(add, old_a[2], old_b[2]))
                    )
                    key, price = (new_a[0], new_b[0], moved), cost + new_a[1] + new_b[1] - old_a[1] - old_b[1]
                    if key not in following or price < following[key][0]:
                        following[key] = price, [*trades, trade]
        if (crossed := following.get((old_b[0], old_a[0], zero))) and crossed[0] < 1e-9:
            return crossed[1]
        following.pop((old_a[0], old_b[0], zero), None)  # back on their own tours: a later start covers that
        if not (states := following):
            break
    return None


def _spliced(layers: Layers, first: Tour, here: int, second: Tour, there: int, trades: list[bool]) -> Tour:
    a = first.symbols[here:] + first.symbols[:here]
    b = second.symbols[there:] + second.symbols[:there]
    for step, trade in enumerate(trades):
        if trade:
            a[step], b[step] = b[step], a[step]
    size, days = len(trades), len(layers)
    symbols = a[:size] + b[size:] + b[:size] + a[size:]
    nodes, node = [], first.nodes[here]
    for step, symbol in enumerate(symbols):
        nodes.append(node)
        node = layers[(here + step) % days][node][symbol][0]
    monday = -here % days
    return Tour(nodes[monday:] + nodes[:monday], symbols[monday:] + symbols[:monday])
