"""FRIGEOS_CHECKED=1 catches planted accesses out of bounds. The switch is read once, so they run in another process."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

PLANTED = Path(__file__).with_name("planted.py")
PROGRAM = """
import ctypes, json, sys
from concurrent.futures import ThreadPoolExecutor
import numpy as np
from planted import *

def outcome(call):
    names = {"x": np.arange(4.0), "codes": np.zeros(2, np.int8), "rows": np.zeros((3, 58)), "holder": make_holder()}
    names["buffer"] = (ctypes.c_double * 3)()
    try:
        return str(eval(call, globals() | names))
    except (IndexError, TypeError) as error:
        return f"{type(error).__name__}: {error}"

def after(call, value):
    try:
        call()
    except IndexError:
        return value()

calls = json.loads(sys.argv[1])
with ThreadPoolExecutor(4) as pool:
    print(json.dumps(dict(zip(calls, pool.map(outcome, calls)))))
"""
RESULTS = {
    "read(x, 3)": "3.0",
    "read(x.reshape(2, 2), 3)": "3.0",
    "read.native(x.ctypes.data, 3)": "3.0",
    "fill(x, 4), x[3].item()": "(None, 7.0)",
    "write_both.native(buffer, buffer, 2, 23)": "5",
    "cell(rows, 2, 57)": "2.0",
    "tail(x, 1, 2)": "3.0",
    "through(holder, x, 2, 1)": "4.0",
    "on_stack(57, 57)": "nan",
    "after(lambda: fill(x[:3], 4), x.tolist)": "[7.0, 7.0, 7.0, 3.0]",
    "after(lambda: through(holder, x, 3, 0), lambda: holder.finished)": "0",
    "field_cell(Base(), 0)": "TypeError: planted.field_cell needs a Table, and this record is too small for one",
}
FAULTS = {
    "read(x, 4)": ("read", "index 4", "length 4"),
    "read(x, -1)": ("read", "index -1", "length 4"),
    "read(x[:0], 0)": ("read", "index 0", "length 0"),
    "read(x.reshape(2, 2), 4)": ("read", "index 4", "length 4"),
    "read.native(x.ctypes.data, -1)": ("read", "index -1", "an unknown length"),
    "fill(x[1:3], 3)": ("fill", "index 2", "length 2"),
    "write_both(x, codes, 0, 2)": ("write_both", "index 2", "length 2"),
    "write_both.native(buffer, buffer, 3, 0)": ("write_both", "index 3", "length 3"),
    "write_both.native(buffer, buffer, 0, 24)": ("write_both", "index 24", "length 24"),
    "cell(rows, 3, 0)": ("cell", "row 3", "length 3"),
    "cell(rows, -1, 0)": ("cell", "row -1", "length 3"),
    "cell(rows, 0, 58)": ("cell", "column 58", "length 58"),
    "cell(rows, 1, -1)": ("cell", "column -1", "length 58"),
    "row(rows, 3, 0)": ("row", "row 3", "length 3"),
    "row(rows, 0, 58)": ("row", "index 58", "length 58"),
    "tail(x, 1, 3)": ("read", "index 3", "length 3"),
    "tail(x, 1, -1)": ("read", "index -1", "length 3"),
    "tail(x, 9, 0)": ("read", "index 0", "length 0"),
    "tail(x, -1, 1)": ("tail", "start -1", "length 4"),
    "on_stack(58, 0)": ("on_stack", "index 58", "length 58"),
    "on_stack(0, 58)": ("on_stack", "row 58", "length 58"),
    "field_cell(Table(), 2)": ("field_cell", "row 2", "length 2"),
    "through(holder, x, 3, 0)": ("_pick_from_table", "index 3", "length 3"),
    "through(holder, x, 0, 4)": ("_pick_from_table", "index 4", "length 4"),
}


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    folder = tmp_path_factory.mktemp("checked")
    shutil.copy(PLANTED, folder)
    command = [sys.executable, "-c", PROGRAM, json.dumps([*RESULTS, *FAULTS])]
    environment = os.environ | {"FRIGEOS_CHECKED": "1", "FRIGEOS_CACHE": str(folder / "cache")}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def test_results_come_back_and_nothing_happens_after_a_fault(outcomes):
    assert {call: outcomes[call] for call in RESULTS} == RESULTS


def test_each_fault_names_routine_index_and_length(outcomes):
    wanted = {call: "IndexError: planted.{}: {} is out of bounds for {}".format(*said) for call, said in FAULTS.items()}
    assert {call: outcomes[call].partition(", in ")[0] for call in FAULTS} == wanted


def test_a_fault_in_an_inline_function_names_its_line(outcomes):
    line = PLANTED.read_text().splitlines().index("    return table.values[k]") + 1
    assert outcomes["through(holder, x, 3, 0)"].endswith(f", in planted._value, line {line}")


def test_checked_and_unchecked_code_share_a_cache(run, tmp_path):
    shutil.copy(PLANTED, tmp_path)
    program = """
import numpy, planted
try:
    print(planted.read(numpy.arange(4.0)[:2], 3))
except IndexError:
    print("caught")
"""
    assert [run(program, FRIGEOS_CHECKED=setting)[0] for setting in "0101"] == [["3.0"], ["caught"]] * 2
    assert len(list((tmp_path / "cache").iterdir())) == 2


def test_another_value_of_the_switch_is_refused(run):
    program = "try: import frigeos.kernels\nexcept ValueError as error: print(error)"
    assert " ".join(run(program, FRIGEOS_CHECKED="yes")[0]) == "FRIGEOS_CHECKED must be 0 or 1, not 'yes'"
