"""Telling the user what to install when Numba or llvmlite does not do what the compiler expects."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from frigeos.base.errors import FrigeosError

TESTED_RELEASES = ("numba==0.68.1", "llvmlite==0.50.0")


@contextmanager
def explained(action: str) -> Iterator[None]:
    """Turn any failure into a FrigeosError. `action` completes "cannot"."""
    try:
        yield
    except FrigeosError:
        raise
    except Exception as error:
        modules = [sys.modules[name] for name in ("numba", "llvmlite") if sys.modules.get(name)]
        versions = "".join(f", {module.__name__} {getattr(module, '__version__', '?')}" for module in modules)
        raise FrigeosError(
            f"cannot {action} ({sys.platform}{versions}): {type(error).__name__}: {error}\n"
            f"To install the releases that frigeos is tested with, run: pip install {' '.join(TESTED_RELEASES)}"
        ) from error
