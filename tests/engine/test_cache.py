"""The cache of the compiled kernel, and the process that fills it."""

import os
import platform
import shutil
import subprocess
import sys
import time

import llvmlite.binding as llvm
import pytest

from rotasched_xl.engine.local_search import cache, compiled


def python(code, **variables):
    done = subprocess.run([sys.executable, "-c", code], env=os.environ | variables, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


SOLVE = "import sys, rotasched_xl as rota; from rotasched_xl.examples import example; "


def test_a_solve_that_the_circulation_settles_loads_no_kernel():
    loaded = "any('numba' in m or 'kernel' in m for m in sys.modules)"
    code = f"print(rota.solve(example('chapter-4').problem).status, {loaded})"
    assert python(SOLVE + code) == ["optimal", "False"]


def test_a_rotation_comes_before_the_compiler_is_done_and_ending_at_once_leaves_nothing(tmp_path):
    code = (
        "from rotasched_xl.engine.local_search import cache; seen = [];"
        "result = rota.solve(example('ward').problem, on_progress=seen.append, should_stop=lambda: cache._compiler and "
        "seen and seen[-1].penalty is not None and 'Compiling' in seen[-1].stage);"
        "print(result.checked.valid, 'numba' in sys.modules, cache._compiler.poll()); cache.abandon()"
    )
    assert python(SOLVE + code, ROTASCHED_CACHE=str(tmp_path / "cache")) == ["True", "False", "None"]
    assert list(tmp_path.iterdir()) == []


def test_doctor_says_why_the_search_cannot_be_compiled(tmp_path):
    (tmp_path / "numba.py").write_text("raise ImportError('a broken Numba')")
    variables = os.environ | {"PYTHONPATH": str(tmp_path), cache.FOLDER_VARIABLE: str(tmp_path / "cache")}
    done = subprocess.run(
        [sys.executable, "-m", "rotasched_xl", "doctor"], env=variables, capture_output=True, text=True
    )
    assert done.returncode == 4
    assert "FAIL Search" in done.stdout
    assert "a broken Numba" in done.stdout


@pytest.mark.skipif(sys.platform == "win32", reason="it rests on POSIX permissions")
def test_the_cache_falls_back_on_a_temporary_folder_that_only_we_can_write(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    for name in ("HOME", "XDG_CACHE_HOME", cache.FOLDER_VARIABLE):
        monkeypatch.setenv(name, str(tmp_path / "file" / "no folder"))
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    folder = cache.folder.__wrapped__()
    assert folder.parents[1] == tmp_path
    folder.parent.chmod(0o777)
    assert cache.folder.__wrapped__() is None


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """Finds the cache's folder anew, in an empty place."""
    monkeypatch.setenv(cache.FOLDER_VARIABLE, str(tmp_path / "cache"))
    return cache.folder.__wrapped__


def test_the_folder_goes_by_the_processor_and_not_by_the_host_name(folder, monkeypatch):
    seen = [folder()]
    monkeypatch.setattr(platform, "node", lambda: "another-network")
    assert folder() == seen[0]
    monkeypatch.setattr(llvm, "get_host_cpu_name", lambda: "another")
    seen.append(folder())
    monkeypatch.setattr(llvm, "get_host_cpu_features", lambda: llvm.FeatureMap(avx=False))
    seen.append(folder())
    monkeypatch.setenv("NUMBA_CPU_NAME", "generic")
    assert len({*seen, folder()}) == 4


def test_only_our_own_folders_that_have_long_been_unused_are_removed(folder):
    ours, long_ago = folder(), time.time() - 15 * 86400
    stale, recent, theirs = (ours.with_name(f"kernel-{name}") for name in ("0" * 16, "1" * 16, "notes"))
    for each in (stale, recent, theirs, ours):
        (each / "inside").mkdir(parents=True)
        if each != recent:
            os.utime(each, (long_ago, long_ago))
    folder()
    assert set(ours.parent.iterdir()) == {ours, recent, theirs}
    assert os.listdir(ours) == ["inside"]


def test_a_folder_that_refuses_a_file_is_tried_once(folder, tmp_path, monkeypatch):
    """On Windows, tempfile takes such a refusal for a name that is in use, and tries another for ever."""

    def refuse(path, *_):
        tried.append(path)
        raise PermissionError

    tried = []
    monkeypatch.setattr(cache, "_homes", lambda: [tmp_path / "cache"])
    with monkeypatch.context() as changes:
        changes.setattr(os, "open", refuse)
        found = folder()
    assert (found, len(tried)) == (None, 1)


@pytest.mark.parametrize("harm", [os.unlink, lambda path: os.truncate(path, 9)], ids=["missing", "damaged"])
def test_a_cache_that_does_not_suit_is_filled_again_beside_the_search(tmp_path, harm):
    copy = shutil.copytree(cache.folder(), tmp_path / cache.folder().name)
    (index,) = copy.rglob("*.nbi")
    harm(index)
    code = f"""
import shutil
from rotasched_xl.engine.local_search import cache, compiled, kernel
print(cache.is_warm(), compiled.best_available() is kernel.anneal, cache.is_warm(), cache._compiler.poll())
cache._compiler.kill()
shutil.copytree({str(cache.folder())!r}, cache.folder(), dirs_exist_ok=True)  # as the compiler would leave it
print(compiled.best_available() is kernel.anneal)
"""
    assert python(code, ROTASCHED_CACHE=str(tmp_path)) == ["True", "True", "False", "None", "False"]


def test_the_compiler_first_clears_away_what_did_not_suit(tmp_path, monkeypatch):
    (damaged := tmp_path / "numba's folder").mkdir()
    seen = []
    monkeypatch.setattr(cache, "folder", lambda: tmp_path)
    monkeypatch.setattr(compiled, "_compile", lambda: seen.append(damaged.exists()))
    compiled.fill_cache()
    assert (seen, cache.is_warm()) == ([False], True)
