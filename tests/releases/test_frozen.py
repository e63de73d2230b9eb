"""What a release left behind is never rewritten: its examples, its names, its saved models and their numbers.

A new release adds a folder here like 0.1.0, and models to tests/formats. `python tests/releases/test_frozen.py` then
adds the checksums of the new files, and never changes one.
"""

import hashlib
from pathlib import Path

TESTS = Path(__file__).parents[1]
LIST = Path(__file__).with_name("SHA256SUMS")


def checksums():
    files = [*TESTS.glob("releases/*/**/*.txt"), *TESTS.glob("formats/*.json")]
    # Git may check text out with CRLF on Windows.
    return {
        file.relative_to(TESTS).as_posix(): hashlib.sha256(file.read_bytes().replace(b"\r\n", b"\n")).hexdigest()
        for file in files
    }


def listed():
    return {name: checksum for checksum, name in map(str.split, LIST.read_text(encoding="utf-8").splitlines())}


def test_no_frozen_file_is_changed_or_gone():
    found = checksums()
    assert [name for name, checksum in listed().items() if found.get(name) != checksum] == [], "restore these"


def test_every_frozen_file_has_a_checksum():
    assert sorted(checksums().keys() - listed().keys()) == [], "run `python tests/releases/test_frozen.py`"


if __name__ == "__main__":
    merged = checksums() | listed()
    LIST.write_text("".join(f"{merged[name]}  {name}\n" for name in sorted(merged)), encoding="utf-8")
