"""The part of a model file that holds reference equations and their pairs."""

import math
from dataclasses import asdict, fields
from typing import Any

from frigeos.base.numbers import as_number
from frigeos.database.reference import IDEAL_FORMS, RESIDUAL_FORMS, ReferenceEquation, ReferencePair
from frigeos.models.multiparameter.equation import ReferenceSet

_TEXTS = ("name", "citation", "source")


def write_reference(reference: ReferenceSet) -> dict[str, Any]:
    equations = [
        asdict(one) | {"residual": dict(one.residual), "ideal": dict(one.ideal)} for one in reference.equations
    ]
    pairs = [
        asdict(pair)
        | {"departure": dict(pair.departure), "deviation": None if math.isnan(pair.deviation) else pair.deviation}
        for pair in reference.pairs
    ]
    return {"forms": {"residual": RESIDUAL_FORMS, "ideal": IDEAL_FORMS}, "equations": equations, "pairs": pairs}


def read_reference(block: dict[str, Any], count: int) -> ReferenceSet:
    """Raises a `ValueError` or a `KeyError` for damage."""
    equations = tuple(ReferenceEquation(**_read_fields(ReferenceEquation, one)) for one in block["equations"])
    pairs = tuple(ReferencePair(**_read_fields(ReferencePair, one)) for one in block["pairs"])
    if len(equations) != count or len(pairs) != math.comb(count, 2):
        raise ValueError("it needs a reference equation for each component, and parameters for each pair")
    return ReferenceSet(equations, pairs)


def _read_fields(kind: Any, block: dict[str, Any]) -> dict[str, Any]:
    return {field.name: _read_value(field.name, block[field.name]) for field in fields(kind)}


def _read_value(name: str, value: Any) -> Any:
    if name in _TEXTS:
        return str(value)
    if name == "estimated":
        return bool(value)
    if name in ("residual", "ideal", "departure"):
        return tuple((str(form), tuple(_numbers(name, row) for row in rows)) for form, rows in value.items())
    if name.endswith("_spinodal"):
        return _numbers(name, value, positive=True)
    return math.nan if name == "deviation" and value is None else as_number(name, value, name not in ("F", "deviation"))


def _numbers(name: str, row: Any, positive: bool = False) -> tuple[float, ...]:
    return tuple(as_number(f"each number of {name}", number, positive) for number in row)
