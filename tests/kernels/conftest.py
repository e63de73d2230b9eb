import os
import subprocess
import sys

import pytest


@pytest.fixture
def run(tmp_path):
    """Run a program in a fresh process in the test's folder, and give the words it prints and its notices."""

    def run(program, cache="cache", **settings):
        environment = os.environ | {"FRIGEOS_CACHE": str(tmp_path / cache), "PYTHONDONTWRITEBYTECODE": "1"} | settings
        done = subprocess.run([sys.executable, "-c", program], cwd=tmp_path, env=environment, capture_output=True)
        assert done.returncode == 0, done.stderr.decode()
        return done.stdout.decode().split(), done.stderr.decode()

    return run
