"""Finding CBC, and stopping it, here and on Windows."""

import json
import subprocess
import sys
from math import inf

import pulp
import pytest
from wine import CBC, windows_path

import rotasched_xl as rota
from rotasched_xl.engine.clock import Clock, Session
from rotasched_xl.engine.models import cbc, circulation

# A market split: any choice is a solution, and the best takes hours to prove.
STOPPED_SEARCH = """
import json, random, time, pulp
from rotasched_xl.engine.clock import Clock, Session
from rotasched_xl.engine.models import cbc

model, weights = pulp.LpProblem(), random.Random(1)
chosen = [model.add_variable(f"x{index}", 0, 1, "Integer") for index in range(60)]
misses = [model.add_variable(f"miss{index}", 0) for index in range(14)]
model += pulp.lpSum(misses)
for over, under in zip(misses[::2], misses[1::2]):
    row = [weights.randrange(100) for _ in chosen]
    model += pulp.lpDot(row, chosen) - over + under == sum(row) // 2
cbc.executable()
cbc.GRACE_SECONDS, began = 60, time.monotonic()
session = Session(600, should_stop=lambda: time.monotonic() > began + 3)
answer = cbc.run(model, cbc.LIGHT, Clock.start(session))
print(json.dumps([answer.found, answer.proven, answer.found and model.valid(1e-4)]))
"""


@pytest.fixture
def broken_bundle(tmp_path, monkeypatch):
    """As on Alpine: the file is there and may be run, but its loader is not."""
    if sys.platform == "win32":
        pytest.skip("the stand-in for CBC is a script")
    working = cbc.executable()
    (bundled := tmp_path / "bundled").write_text("#!/no/such/loader\n")
    bundled.chmod(0o700)
    monkeypatch.setattr(pulp.PULP_CBC_CMD, "pulp_cbc_path", str(bundled))
    monkeypatch.delenv(cbc.PATH_VARIABLE, raising=False)
    monkeypatch.setenv("PATH", str(tmp_path))
    cbc.executable.cache_clear()
    yield working
    cbc.executable.cache_clear()


def test_an_installed_cbc_is_used_where_the_bundled_one_does_not_start(broken_bundle, tmp_path):
    (tmp_path / "cbc").symlink_to(broken_bundle)
    assert cbc.executable() == str(tmp_path / "cbc")


def test_with_no_cbc_that_starts_the_error_says_where_to_get_one(broken_bundle, tmp_path):
    (tmp_path / "cbc").symlink_to(tmp_path / "bundled")
    with pytest.raises(rota.MachineError, match="apt install coinor-cbc"):
        cbc.executable()


@pytest.fixture
def commands(monkeypatch):
    """The arguments of each run of CBC."""
    seen, run_process = [], cbc._run_process

    def recorded(arguments, *rest):
        seen.append(arguments)
        return run_process(arguments, *rest)

    monkeypatch.setattr(cbc, "_run_process", recorded)
    return seen


def half_of(number, options):
    model = pulp.LpProblem()
    model += (half := model.add_variable("half", 0, 9, "Integer"))
    model += 2 * half == number
    return cbc.run(model, options, Clock.start(Session(60)))


def never_preprocessed(commands):
    return all("-strategy 0 -preprocess off" in " ".join(command) for command in commands)


def test_a_model_that_its_bounds_rule_out_is_proven_infeasible_without_preprocessing(commands):
    assert half_of(1, cbc.LIGHT) == cbc.Answer(True, False, inf)
    assert never_preprocessed(commands)


def test_after_a_crash_in_the_cuts_the_model_is_solved_without_them(commands, fake_cbc):
    fake_cbc(f'case "$*" in *"-cuts off"*) exec "{cbc.executable()}" "$@";; esac; exit 134')
    assert half_of(6, circulation.CUTTING) == cbc.Answer(True, True, 3)
    assert len(commands) > 1
    assert never_preprocessed(commands)


def test_stop_keeps_what_cbc_had_found():
    printed = subprocess.run([sys.executable, "-c", STOPPED_SEARCH], capture_output=True, check=True).stdout
    assert json.loads(printed) == [True, False, True]


def test_stop_keeps_what_cbc_had_found_on_windows(wine):
    assert json.loads(wine.python(STOPPED_SEARCH, ROTASCHED_CBC=windows_path(CBC))) == [True, False, True]
