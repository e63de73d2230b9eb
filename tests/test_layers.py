import ast
import subprocess
import sys
from pathlib import Path

import pytest

import frigeos

PACKAGE = Path(frigeos.__file__).parent
LAYERS = [
    ("base",),
    ("database", "kernels"),
    ("models",),
    ("solvers",),
    ("substances",),
    ("cycles", "fitting", "readers"),
    ("cli", "compat", "plot", "report", "reproduce"),
]
LEVEL = {folder: level for level, folders in enumerate(LAYERS) for folder in folders}
TOP = len(LAYERS) - 1


def levels_imported(source):
    """The layer of everything that a module imports from the package, inside functions too."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.ImportFrom):
            assert node.level == 0, "use absolute imports"
            names = [f"{node.module}.{alias.name}" for alias in node.names]
        else:
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        for parts in (name.split(".") for name in names):
            if parts[0] == "frigeos" and parts[1:] != ["__version__"]:
                # The public names of the package itself may come from any layer.
                yield LEVEL.get(parts[1], TOP) if len(parts) > 1 else TOP


def test_every_folder_of_code_is_a_layer():
    assert {path.parent.name for path in PACKAGE.glob("*/*.py")} <= set(LEVEL)


@pytest.mark.parametrize("folder", LEVEL)
def test_no_layer_imports_one_above_it(folder):
    upward = [
        str(path.relative_to(PACKAGE))
        for path in (PACKAGE / folder).rglob("*.py")
        if max(levels_imported(path.read_text(encoding="utf-8")), default=0) > LEVEL[folder]
    ]
    assert upward == []


@pytest.mark.parametrize("line", ["import frigeos.plot", "from frigeos import cli", "def f():\n import frigeos"])
def test_an_upward_import_is_seen(line):
    assert list(levels_imported(line)) == [TOP]


def test_a_first_state_loads_no_heavy_library():
    program = (
        "import sys, frigeos; frigeos.Fluid('R32').state(T=300, p=1e5).h;"
        "print(*{'pandas', 'matplotlib', 'scipy', 'CoolProp'} & set(sys.modules))"
    )
    frigeos.Fluid("R32").state(T=300, p=1e5)  # compiling, which this leaves done, does load SciPy
    assert subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout == "\n"
