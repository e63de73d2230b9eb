"""CoolProp's mixture calls are slow, so their results are kept in the temporary folder."""

import functools
import hashlib
import inspect
import json
import tempfile
from pathlib import Path

import CoolProp

from frigeos.base.files import write_text


def kept(function):
    """Keep a function's JSON result until its arguments, its file or CoolProp change."""

    @functools.wraps(function)
    def wrapper(*arguments):
        inputs = repr((function.__name__, arguments, CoolProp.__version__)).encode()
        key = hashlib.sha256(inputs + Path(inspect.getfile(inspect.unwrap(function))).read_bytes()).hexdigest()[:24]
        path = Path(tempfile.gettempdir(), "frigeos-coolprop", f"{key}.json")
        if not path.exists():
            path.parent.mkdir(exist_ok=True)
            write_text(path, json.dumps(function(*arguments)))
        return json.loads(path.read_text(encoding="utf-8"))

    return wrapper
