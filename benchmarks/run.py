"""The benchmark: python benchmarks/run.py [FOLDER...]. It verifies every answer, and prints ratios within this run.

With folders it runs their workbooks, and holds them to each folder's expected.csv if there is one. Without, it runs
seeded problems of the same kinds.
"""

import argparse
import compileall
import csv
import json
import os
import platform
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from math import inf
from pathlib import Path
from statistics import median
from time import perf_counter
from typing import Any
from unittest.mock import patch

import cp_sat
import problems

import rotasched_xl as rota
from rotasched_xl.engine.clock import Clock, Session
from rotasched_xl.engine.incumbent import Incumbent
from rotasched_xl.engine.local_search import cache, compiled, kernel
from rotasched_xl.engine.local_search.annealer import Annealer, Schedule
from rotasched_xl.engine.local_search.packing import packed
from rotasched_xl.engine.patterns.formulation import Formulation
from rotasched_xl.engine.prover import Prover
from rotasched_xl.engine.questions import explain
from rotasched_xl.examples import EXAMPLES
from rotasched_xl.problem import rules_in_force

UNTUNED = range(1000, 2000)  # seeds for figures alone: tune the search on others
COMMAND = [sys.executable, "-m", "rotasched_xl"]
PEAK_MEMORY = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:]);"
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


@dataclass
class Suite:
    """The problems by kind, which a workbook's name or its rules tell."""

    kinds: dict[str, dict[str, rota.Problem]] = field(default_factory=lambda: defaultdict(dict))
    expected: dict[str, dict[str, str]] = field(default_factory=dict)

    @classmethod
    def from_folders(cls, folders: list[Path]) -> "Suite":
        suite = cls()
        for folder in folders:
            if (answers := folder / "expected.csv").exists():
                rows = csv.DictReader(answers.read_text().splitlines())
                suite.expected |= {Path(row["workbook"]).stem: row for row in rows}
            for path in sorted(folder.glob("[!~]*.xls[xm]")):
                if suite.expected.get(path.stem, {}).get("command") != "check":
                    problem = rota.read(path)
                    suite.kinds[_kind(path.stem, problem)][path.stem] = problem
        return suite

    @classmethod
    def seeded(cls) -> "Suite":
        suite = cls()
        suite.kinds |= {
            "public": {f"seed-{seed}": problems.block_problem(seed) for seed in UNTUNED[:25]},
            "thesis": {name: each.problem for name, each in EXAMPLES.items() if name.startswith(("case", "chapter"))},
            "ward": {f"ward-{12 * n:03}": problems.scaled(EXAMPLES["ward"].problem, n) for n in (1, 2, 5, 17)},
            "planner": {f"planner-{seed}": problems.planner_problem(seed) for seed in UNTUNED[:12]},
            "mixed": {f"mixed-{seed}": problems.mixed_problem(seed) for seed in UNTUNED[:12]},
            "workplace": {"skill-mix": EXAMPLES["skill-mix"].problem},
        }
        return suite

    def solve(self, name: str, problem: rota.Problem, **options: Any) -> rota.Result:
        result = rota.solve(problem, **options)
        if result.checked:
            assert measured(result.problem, result.checked.rotations) == result.penalty, name
        expected = self.expected.get(name, {})
        if expected.get("meaning") in ("optimum", "infeasible") and result.status in ("optimal", "infeasible"):
            assert result.penalty == (float(expected["penalty"]) if expected["penalty"] else None), name
        return result


def _kind(name: str, problem: rota.Problem) -> str:
    if (prefix := name.split("-")[0]) in ("ward", "planner", "mixed", "blocks"):
        return prefix
    if prefix in ("case", "example"):
        return "thesis"
    all_hard = all(rule.mode == "Hard" for rule in rules_in_force(problem))
    return "public" if all_hard and cp_sat.can_model(problem) else "workplace"


def measured(problem: rota.Problem, rotations: dict[str, rota.Rotation]) -> float:
    checked = rota.check(problem, rotations)
    assert checked.status == "valid"
    return checked.penalty or 0


def report(words: str) -> None:
    print(words, flush=True)


def timed(work: Callable[[], object]) -> float:
    began = perf_counter()
    work()
    return perf_counter() - began


def beside_cp_sat(suite: Suite, kind: str, seconds: float) -> list[tuple[rota.Result, cp_sat.Answer, float]]:
    """Each solves alone, on two cores. CP-SAT's rotations go through our checker too."""
    rows = []
    for name, problem in suite.kinds[kind].items():
        ours = suite.solve(name, problem, time_limit=seconds)
        began = perf_counter()
        theirs = cp_sat.solve(problem, seconds)
        took = perf_counter() - began
        if theirs.rotations:
            # Short of the optimum, its objective may count a breach that is not there.
            penalty = measured(problem, theirs.rotations)
            assert ours.status != "infeasible" and (ours.bound or 0) <= penalty <= (theirs.penalty or 0) + 1e-6, name
            theirs = theirs._replace(penalty=penalty)
        if theirs.status in ("optimal", "infeasible") and ours.penalty is not None:
            assert theirs.penalty is not None and ours.penalty >= theirs.penalty - 1e-6, name
        rows.append((ours, theirs, took))
        report(
            f"  {name:14}{ours.status:11}{ours.penalty!s:>7} over {ours.bound!s:6}{ours.seconds:6.2f} s   "
            f"CP-SAT {theirs.status:11}{theirs.penalty!s:>7}{took:7.2f} s"
        )
    if rows:
        ours_took, theirs_took = [row[0].seconds for row in rows], [row[2] for row in rows]
        statuses = zip(*((ours.status, theirs.status) for ours, theirs, _ in rows))
        proven = [sum(status in ("optimal", "infeasible") for status in side) for side in statuses]
        report(f"proved {proven[0]} of {len(rows)}; CP-SAT proved {proven[1]}")
        report(
            f"total {sum(ours_took):.2f} s against {sum(theirs_took):.1f} s: {sum(ours_took) / sum(theirs_took):.3f}"
        )
        report(f"median {median(ours_took):.3f} s against {median(theirs_took):.3f} s")
    return rows


def public(suite: Suite, arguments: argparse.Namespace) -> None:
    rows = beside_cp_sat(suite, "public", 20)
    with patch.object(explain, "why_infeasible", return_value=None):
        bare = sum(suite.solve(name, each, time_limit=20).seconds for name, each in suite.kinds["public"].items())
    if rows:
        report(f"without explaining {bare:.2f} s: {bare / sum(row[2] for row in rows):.3f}")


def with_wishes(kind: str, suite: Suite, arguments: argparse.Namespace) -> None:
    rows = beside_cp_sat(suite, kind, 10)
    pairs = [[inf if each.penalty is None else each.penalty for each in (ours, theirs)] for ours, theirs, _ in rows]
    report(f"better than CP-SAT on {sum(a < b for a, b in pairs)}, and worse on {sum(a > b for a, b in pairs)}")
    known = [
        (ours, suite.expected[name]) for name, (ours, _) in zip(suite.kinds[kind], pairs) if name in suite.expected
    ]
    if known:
        reached = sum(ours <= float(row["penalty"]) for ours, row in known)
        report(f"at or below the best known on {reached} of {len(known)}")


def conflicts(suite: Suite, arguments: argparse.Namespace) -> None:
    for name, problem in suite.kinds["blocks"].items():
        result = suite.solve(name, problem, time_limit=10)
        minimal = result.explanation is not None and result.explanation.minimal
        report(f"{name}: {result.status} in {result.seconds:.2f} s; {len(result.conflict)} rules, minimal: {minimal}")


def thesis(suite: Suite, arguments: argparse.Namespace) -> None:
    ours, theirs = [], []
    for name, problem in suite.kinds["thesis"].items():
        ours.append(result := suite.solve(name, problem))
        words = f"  {name:22}{result.status:9}{result.penalty!s:>6}{result.seconds:7.2f} s"
        if arguments.integer_cap:
            theirs.append(baseline := suite.solve(name, problem, model="integer", time_limit=arguments.integer_cap))
            assert baseline.penalty is None or baseline.penalty >= (result.bound or 0), name
            words += f"   integer {baseline.status:9}{baseline.penalty!s:>6}{baseline.seconds:7.1f} s"
        report(words)
    for model, results in (("auto", ours), ("integer", theirs)):
        if seconds := [each.seconds for each in results]:
            proven = sum(each.status == "optimal" for each in results)
            report(f"{model} proved {proven} of {len(results)} in {sum(seconds):.1f} s; slowest {max(seconds):.2f} s")


def one_by_one(kind: str) -> Callable[[Suite, argparse.Namespace], None]:
    def run(suite: Suite, arguments: argparse.Namespace) -> None:
        for name, problem in suite.kinds[kind].items():
            result = suite.solve(name, problem, time_limit=10)
            report(
                f"{name}: {result.problem.people} people, penalty {result.penalty}, bound {result.bound}, "
                f"{result.ending} after {result.seconds:.1f} s"
            )

    return run


def moves(suite: Suite, arguments: argparse.Namespace) -> None:
    """The kernel alone on one core, cooling from the circulation's tour; and the same code uncompiled."""
    ratios = []
    for problem in suite.kinds["planner"].values():
        clock = Clock.start(Session(60))
        prover = Prover(formulation := Formulation(problem, rules_in_force(problem), clock))
        prover.begin(Incumbent(formulation), clock, proof=False)
        rates = []
        for anneal, count in ((compiled.load(), 2_000_000), (kernel.anneal, 5_000)):
            annealer = Annealer(formulation, packed(formulation, []), 0)
            annealer.load(prover.tour or [0] * formulation.days)
            with patch.object(compiled, "best_available", return_value=anneal):
                rates.append(
                    count
                    / timed(partial(annealer.cool, Schedule(count, 2, 0.4, 15, 60, edit_share=0.02), lambda: -inf))
                )
        ratios.append(rates)
    if ratios:
        fast, plain = map(median, zip(*ratios))
        report(f"median {fast / 1e6:.1f} million moves a second compiled, {fast / plain:.0f} times the plain code")


def ten_times(suite: Suite, arguments: argparse.Namespace) -> None:
    solvable = [item for item in suite.kinds["public"].items() if rota.solve(item[1]).rotation]
    largest = sorted(solvable, key=lambda item: item[1].head_count)[-1:]
    for name, problem in [*largest, *(item for item in suite.kinds["workplace"].items() if item[0] == "skill-mix")]:
        large = problems.scaled(problem, 10)
        runs = [[suite.solve("", each, time_limit=10) for _ in range(5)] for each in (problem, large)]
        once, tenfold = (median(result.seconds for result in results) for results in runs)
        last = runs[1][-1]
        report(
            f"{name} × 10, {large.people} people: {last.status}, {last.checked and last.checked.unfilled} unfilled, "
            f"{tenfold:.3f} s against {once:.3f} s: {tenfold / once:.2f}"
        )
        if sys.platform == "linux":
            rota.new(path := arguments.scratch / f"{name}.xlsx", large)
            command = [sys.executable, "-c", PEAK_MEMORY, *COMMAND, "solve", path, "--json", "--time-limit", "10"]
            answer, kilobytes = subprocess.run(command, capture_output=True, check=True).stdout.splitlines()
            assert json.loads(answer)["penalty"] is not None
            report(f"its whole command peaks at {int(kilobytes) / 1024:.0f} MB")


def many_shifts(suite: Suite, arguments: argparse.Namespace) -> None:
    runs = [(f"seed {seed}", problems.many_shifts(seed)) for seed in range(1, 6)]
    runs.append(("4 weeks of demand", problems.many_shifts(2, weeks=4, more_rules=True)))
    for name, problem in runs:
        seen: list[rota.Progress] = []
        result = suite.solve(name, problem, time_limit=10, on_progress=seen.append)
        first = next((each.seconds for each in seen if each.penalty is not None), result.seconds)
        report(
            f"12 shifts, 40 people, {len(rules_in_force(problem))} rules, {name}: a rotation by {first:.1f} s; "
            f"penalty {result.penalty}, bound {result.bound} after {result.seconds:.1f} s"
        )


def many_starts(suite: Suite, arguments: argparse.Namespace) -> None:
    for starts in (12, 24, 48):
        result = suite.solve("", problems.call_centre(UNTUNED[0], starts), time_limit=10)
        report(f"{starts} starts: penalty {result.penalty}, bound {result.bound} after {result.seconds:.1f} s")


def quietly(*command: object) -> Callable[[], object]:
    return lambda: subprocess.run([str(part) for part in command], check=True, capture_output=True)


def whole_command(suite: Suite, arguments: argparse.Namespace) -> None:
    compileall.compile_dir(Path(rota.__file__).parent, quiet=1)  # as an install does, and as the libraries are
    rota.new(path := arguments.scratch / "plan.xlsx")
    pairs = [
        (timed(quietly(*COMMAND, "solve", path)), timed(quietly(sys.executable, "-c", "import openpyxl, pulp")))
        for _ in range(11)
    ]
    ours, floor = map(median, zip(*pairs))
    report(f"{ours:.2f} s against {floor:.2f} s for the imports: {ours / floor:.2f}")


def batch(suite: Suite, arguments: argparse.Namespace) -> None:
    (folder := arguments.scratch / "batch").mkdir()
    for index, problem in enumerate([*suite.kinds["public"].values()] * 4):
        rota.new(folder / f"{index}.xlsx", problem)
    count, seconds = len(os.listdir(folder)), {}
    for jobs in (1, 2) if count else ():
        began = perf_counter()
        done = subprocess.run([*COMMAND, "solve", folder, "--json", "--jobs", str(jobs)], capture_output=True)
        seconds[jobs] = perf_counter() - began
        assert len(done.stdout.splitlines()) == count
        assert done.returncode <= 1
        print(
            f"       --jobs {jobs}: {60 * count / seconds[jobs]:.0f} workbooks a minute, "
            f"{seconds[1] / seconds[jobs]:.2f} × one job"
        )


PARTS: dict[str, Callable[[Suite, argparse.Namespace], None]] = {
    "public": public,
    "thesis": thesis,
    "planners": partial(with_wishes, "planner"),
    "mixed": partial(with_wishes, "mixed"),
    "conflicts": conflicts,
    "wards": one_by_one("ward"),
    "workplaces": one_by_one("workplace"),
    "moves": moves,
    "ten-times": ten_times,
    "many-shifts": many_shifts,
    "many-starts": many_starts,
    "command": whole_command,
    "batch": batch,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", type=Path, nargs="*")
    parser.add_argument("--only", choices=PARTS, nargs="+", default=list(PARTS))
    parser.add_argument("--integer-cap", type=float, default=0, metavar="SECONDS", help="run --model integer too")
    arguments = parser.parse_args()
    suite = Suite.from_folders(arguments.folders) if arguments.folders else Suite.seeded()
    print(f"Python {platform.python_version()} on {platform.system()} {platform.machine()}, {os.cpu_count()} cores")
    rota.solve(EXAMPLES["starter"].problem)  # so that no figure includes importing PuLP, or loading the kernel
    cache.warm_up()
    compiled.load()
    with tempfile.TemporaryDirectory() as scratch:
        arguments.scratch = Path(scratch)
        for name in arguments.only:
            print(f"\n{name}", flush=True)
            PARTS[name](suite, arguments)


if __name__ == "__main__":
    main()
