"""A user's own model in a TESPy network: named by its file, or carried inside an exported network."""

import json
import re
import tempfile
from functools import lru_cache, wraps
from pathlib import Path
from typing import Any

from frigeos.base.errors import DataError, FrigeosError, warn
from frigeos.substances.fluid_and_mixture import Fluid, load

_FILE = re.compile(r"(.+\.json)(?:\[([^\[\]]*)\])?", re.IGNORECASE)
_MARK = "frigeos fluid"
_TESPYS_EXPORT = "_serialize"


def names_a_file(name: str) -> bool:
    return _FILE.fullmatch(name) is not None


def fluid_from_file(name: str, basis: str) -> Fluid:
    """From "fit.json" or, since a saved model has no composition, "fit.json[0.3,0.7]"."""
    path, fractions = _FILE.findall(name)[0]
    mixture = load(path)
    if not fractions and len(mixture.components) > 1:
        listed = ",".join(component.name for component in mixture.components)
        raise FrigeosError(f"{path} holds a mixture: give its fractions, in the form '{path}[{listed}]|mass'")
    try:
        amounts = [float(fraction) for fraction in (fractions or "1").split(",")]
    except ValueError:
        raise FrigeosError(f"the fractions in {name!r} must be numbers with commas between them") from None
    return mixture.fluid(amounts, basis=basis)


def keep_models_in_exports(container: type) -> None:
    """TESPy exports a fluid's name and engine but not the engine's arguments, although it reads those when it loads.

    It offers no hook, so this extends the export of its class of compositions. Other engines' entries stay as they are.
    """
    plain_export = getattr(container, _TESPYS_EXPORT, None)
    if plain_export is None:
        warn("with this version of TESPy, an exported network loses any model=; name a saved model's path instead")
        return

    @wraps(plain_export)
    def export(composition: Any, *arguments: Any, **keywords: Any) -> dict[str, Any]:
        document = plain_export(composition, *arguments, **keywords)
        for name, given in composition.wrapper_kwargs.items():
            model = given.get("model")
            if isinstance(model, Fluid) or is_export(model):
                kept = _export_of(model) if isinstance(model, Fluid) else model
                document.setdefault("wrapper_kwargs", {})[name] = {"model": kept}
        return document

    setattr(container, _TESPYS_EXPORT, export)


def is_export(model: object) -> bool:
    return isinstance(model, dict) and model.get("format") == _MARK


def _export_of(fluid: Fluid) -> dict[str, Any]:
    """The model stays one line of text, since every connection of the network repeats it."""
    with tempfile.TemporaryDirectory() as folder:
        fluid.mixture.save(path := Path(folder, "model.json"))
        text = json.dumps(json.loads(path.read_text(encoding="utf-8")), separators=(",", ":"))
    return {"format": _MARK, "model": text, "z": fluid.mole_fractions.tolist(), "reference": fluid.reference}


def fluid_from_export(export: Any) -> Fluid:
    try:
        return _rebuilt(export["model"], tuple(export["z"]), export["reference"])
    except (KeyError, TypeError) as error:
        raise DataError(f"the frigeos model in this exported network is damaged: {error!r}") from None


@lru_cache(maxsize=16)
def _rebuilt(text: str, z: tuple[float, ...], reference: str | None) -> Fluid:
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "the exported network's model")).write_text(text, encoding="utf-8")
        return load(path).fluid(z, basis="mole", reference=reference)
