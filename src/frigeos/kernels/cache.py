"""Machine code on disk."""

import hashlib
import os
from pathlib import Path

import platformdirs

from frigeos.base.errors import FrigeosError
from frigeos.base.files import replacing

_DIGEST_SIZE = hashlib.sha256().digest_size


def folders() -> list[Path]:
    """Where compiled code is looked for: the user's own cache, which is also written, then the install."""
    own = os.environ.get("FRIGEOS_CACHE") or platformdirs.user_cache_dir("frigeos", appauthor=False)
    return [Path(own), Path(__file__).parents[1] / "__pycache__"]


def read_code(name: str) -> bytes | None:
    """The stored code, unless it is missing or damaged."""
    for folder in folders():
        try:
            stored = (folder / name).read_bytes()
        except OSError:
            continue
        if hashlib.sha256(stored[_DIGEST_SIZE:]).digest() == stored[:_DIGEST_SIZE]:
            return stored[_DIGEST_SIZE:]
    return None


def write_code(name: str, code: bytes) -> bool:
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
