import stat
import sys

import pytest

from rotasched_xl.engine.models import cbc


@pytest.fixture
def fake_cbc(tmp_path, monkeypatch):
    if sys.platform == "win32":
        pytest.skip("the stand-in for CBC is a shell script")

    def install(script):
        path = tmp_path / "cbc"
        path.write_text(f"#!/bin/sh\n{script}\n")
        path.chmod(stat.S_IRWXU)
        monkeypatch.setenv(cbc.PATH_VARIABLE, str(path))
        cbc.executable.cache_clear()

    yield install
    cbc.executable.cache_clear()
