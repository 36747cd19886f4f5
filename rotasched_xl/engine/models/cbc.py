"""Runs CBC as a child process, under our own deadline, and reads its own words for the outcome."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import threading
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from math import inf
from pathlib import Path
from time import monotonic

import pulp

from ...errors import MachineError
from ..clock import Clock
from .processes import NO_WINDOW, interrupt, succeeds

PATH_VARIABLE = "ROTASCHED_CBC"
GRACE_SECONDS = 0.7  # for CBC to write its best solution once it is asked to stop
# CBC's preprocessing has given wrong verdicts of infeasibility, and ours have to be proofs. Its default strategy may
# restart a search, and a restart preprocesses whatever the setting.
NO_PREPROCESSING = ("-strategy", "0", "-preprocess", "off")
# Cuts and heuristics cost most of our models more than they save. Strong branching pays only over a long search.
THOROUGH = ("-cuts", "off", "-heuristics", "off")
LIGHT = (*THOROUGH, "-strong", "0")
HOW_TO_GET = (
    'Install CBC ("brew install cbc" on a Mac, "apt install coinor-cbc" on Debian), '
    f"or set {PATH_VARIABLE} to the path of a cbc program."
)


@dataclass(frozen=True)
class Answer:
    proven: bool  # the search was complete: `found` is optimal, or there is no solution
    found: bool  # the variables hold a solution
    bound: float


@cache
def executable() -> str:
    """The CBC that the user names, else PuLP's own, else (on Alpine, or a Mac without Rosetta) an installed one."""
    if named := os.environ.get(PATH_VARIABLE):
        return named
    bundled: str = os.path.normpath(pulp.PULP_CBC_CMD.pulp_cbc_path)
    if sys.platform == "win32" and not os.path.exists(bundled):
        bundled = str(Path(bundled).parents[1] / "i64" / "cbc.exe")  # Windows on ARM runs it under emulation
    if _starts(bundled):
        return bundled
    # A program that Excel starts on a Mac does not have Homebrew on its PATH.
    folders = os.pathsep.join([os.environ.get("PATH", ""), "/opt/homebrew/bin", "/usr/local/bin"])
    installed = shutil.which("cbc", path=folders)
    if installed and os.path.isabs(installed) and _starts(installed):
        return installed
    raise MachineError(f"The CBC solver that comes with PuLP does not run on this machine. {HOW_TO_GET}")


def _starts(program: str) -> bool:
    return succeeds([program, "-quit"], seconds=30)


def node_limit(nodes: int) -> list[str]:
    """On a small model CBC also searches whole subtrees that it does not count, so that is turned off."""
    return ["-maxNodes", str(min(nodes, 10**9)), "-depthMiniBab", "-999"]


def run(
    model: pulp.LpProblem, options: Sequence[str], clock: Clock, *branch_first: Sequence[pulp.LpVariable]
) -> Answer:
    """Solve, and put the solution, if there is one, into the model's variables. It branches on each group in turn."""
    try:
        with tempfile.TemporaryDirectory(prefix="rotasched-", ignore_cleanup_errors=True) as name:
            folder = Path(name)
            variables, names, _, _ = model.writeMPS(str(folder / "model.mps"), rename=True)
            ranks: dict[str, int] = {}
            for rank, group in enumerate(branch_first, 1):
                ranks = {names[variable.name]: rank for variable in group} | ranks
            priorities = ["-priorityIn", "priorities"] if ranks else []
            if ranks:
                rows = (f"{name},{rank}\n" for name, rank in ranks.items())
                (folder / "priorities").write_text("name,priority\n" + "".join(rows))
            clock.check()
            seconds, began = clock.remaining, monotonic()
            limit = ["-timeMode", "elapsed", "-seconds", f"{seconds:.3f}"]
            solve = ["model.mps", *limit, *NO_PREPROCESSING, *options, *priorities, "-solve"]
            finished = _run_process([*solve, "-solution", "solution"], folder, clock)
            lines = (folder / "solution").read_text().splitlines() if (folder / "solution").exists() else []
            if finished and not lines:
                # Where bounds alone show a model infeasible, CBC 2.10.3 crashes on writing that, and loses its log.
                finished = _run_process(solve, folder, clock)
            # CBC calls a model infeasible when the time runs out in its first steps, so a late verdict proves nothing.
            in_time = finished and monotonic() - began < seconds
            log = (folder / "log").read_text(errors="replace")
    except OSError as error:
        raise MachineError(f"The solver could not be run: {error}. Run rotasched doctor.") from error
    verdict = lines[0] if lines else "Infeasible" if "Problem is infeasible" in log else ""
    if finished and not verdict:
        if tuple(options[-len(LIGHT) :]) != LIGHT:  # a crash in a cut or a dive need not end the solve
            return run(model, [*options, *LIGHT], clock, *branch_first)
        raise MachineError(f"CBC ended without an answer. Run rotasched doctor. Its last words: {log[-300:]}")
    if verdict.startswith(("Infeasible", "Integer infeasible")):
        return Answer(in_time, False, inf if in_time else -inf)
    found = verdict.startswith(("Optimal", "Stopped")) and "no integer solution" not in verdict
    if found:
        _assign(variables, lines[1:])
    if verdict.startswith("Optimal") and in_time:
        return Answer(True, True, float(verdict.split()[-1]))
    return Answer(False, found, _bound_in(log))


def _run_process(arguments: list[str], folder: Path, clock: Clock) -> bool:
    """True when CBC ended by itself. However this ends, the process is gone."""
    with (folder / "log").open("wb") as log:
        process = subprocess.Popen(
            [executable(), *arguments],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            creationflags=NO_WINDOW,
        )
    # Popen.wait(timeout) sleeps between looks, which would double the time of a quick solve.
    ended = threading.Event()

    def wait() -> None:
        process.wait()
        ended.set()

    try:
        threading.Thread(target=wait, daemon=True).start()
        try:
            while not ended.wait(0.05) and not clock.expired():
                pass
        except KeyboardInterrupt:
            clock.session.stopped = True
        if ended.is_set():
            return not clock.session.stopped
        # Where the clock was cut short, the answer has come from elsewhere.
        if clock.session.stopped or not clock.remaining:
            interrupt(process)
            ended.wait(GRACE_SECONDS)
        return False
    finally:
        with suppress(OSError):
            process.kill()
        process.wait()


def _assign(variables: Sequence[pulp.LpVariable], lines: list[str]) -> None:
    for variable in variables:
        variable.varValue = 0.0
    for line in lines:
        fields = line.removeprefix("**").split()
        if len(fields) >= 3 and fields[1].startswith("X"):
            variables[int(fields[0])].varValue = float(fields[2])


def _bound_in(log: str) -> float:
    """The best bound that an unfinished search printed, less what its rounding may have added."""
    number = r"(-?\d[\d.]*(?:e[+-]?\d+)?)"
    printed = re.findall(rf"Continuous objective value is {number} ", log)
    printed += re.findall(rf"Partial search .*\(best possible {number}\)", log)
    bounds = [float(text) for text in printed if abs(float(text)) < 1e20]
    return max((bound - 1e-5 * abs(bound) for bound in bounds), default=-inf)
