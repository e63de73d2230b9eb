"""Machine code on disk, named by a hash of everything that it was compiled from."""

import hashlib
import inspect
import os
import re
import sys
from functools import cache
from pathlib import Path

import platformdirs

from frigeos.base.errors import FrigeosError
from frigeos.base.files import replacing

_ROOT = Path(__file__).parents[2]
_IMPORT = re.compile(rb"^\s*from (frigeos[\w.]*) import", re.MULTILINE)
_DIGEST_SIZE = hashlib.sha256().digest_size


def folders() -> list[Path]:
    """Where compiled code is looked for: the user's own cache, which is also written, then the install."""
    own = os.environ.get("FRIGEOS_CACHE") or platformdirs.user_cache_dir("frigeos", appauthor=False)
    return [Path(own), _ROOT / "frigeos" / "__pycache__"]


def _read_source(module: str) -> tuple[bytes, list[str]]:
    """The hash of a module's text, and the modules of the package that it imports."""
    path = (
        _ROOT.joinpath(*module.split("."))
        if module.startswith("frigeos")
        else Path(inspect.getfile(sys.modules[module]))
    )
    text = (path / "__init__.py" if path.is_dir() else path.with_suffix(".py")).read_bytes()
    return hashlib.sha256(text).digest(), [name.decode() for name in _IMPORT.findall(text)]


_first_read = cache(_read_source)


@cache
def sources(module: str) -> dict[str, bytes]:
    """The hashes of a module and of all that it depends on, the compiler too, as they were when first asked for.

    Ask at import, so that they describe the code in memory even if the package is upgraded while it runs.
    """
    modules = [module]
    for name in modules:
        modules.extend(other for other in dict.fromkeys(_first_read(name)[1]) if other not in modules)
    return {name: _first_read(name)[0] for name in modules}


def is_unchanged(module: str) -> bool:
    try:
        return all(_read_source(name)[0] == digest for name, digest in sources(module).items())
    except OSError:
        return False


def fingerprint(module: str, machine: str) -> str:
    return hashlib.sha256(b"".join([machine.encode(), *sources(module).values()])).hexdigest()[:20]


def read(name: str) -> bytes | None:
    """The stored code, unless it is missing or damaged."""
    for folder in folders():
        try:
            stored = (folder / name).read_bytes()
        except OSError:
            continue
        if hashlib.sha256(stored[_DIGEST_SIZE:]).digest() == stored[:_DIGEST_SIZE]:
            return stored[_DIGEST_SIZE:]
    return None


def write(name: str, code: bytes) -> bool:
    """Store code in the first folder that takes it. Racing processes write the same file, each atomically."""
    for folder in folders():
        try:
            folder.mkdir(parents=True, exist_ok=True)
            with replacing(folder / name) as scratch:
                scratch.write_bytes(hashlib.sha256(code).digest() + code)
        except (OSError, FrigeosError):
            continue
        return True
    return False
