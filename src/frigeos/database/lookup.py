"""Find a fluid or blend by any of its names."""

import re
from functools import cache, lru_cache

from frigeos.base.errors import UnknownFluidError
from frigeos.database.records import BlendRecord, FluidRecord, air, all_blends, all_fluids
from frigeos.database.spelling import formula_key, name_key, other_keys

_LONGEST_NAME = 120
_MOST_SUGGESTIONS = 5


def find(name: str) -> FluidRecord | BlendRecord:
    """The pure fluid or blend with this R-number, name, CAS number, InChIKey or formula."""
    if not isinstance(name, str):
        raise UnknownFluidError(f"a fluid's name must be text, such as 'R134a', not {type(name).__name__}")
    if len(name) > _LONGEST_NAME:
        raise UnknownFluidError(f"unknown fluid {name[:40]!r}... ({len(name)} characters)")
    return _find(name)


def find_fluid(name: str) -> FluidRecord:
    """The pure fluid with this name; a blend's name is an error that gives its components."""
    record = find(name)
    if isinstance(record, BlendRecord):
        raise UnknownFluidError(
            f"{record.name} is a blend of {_listed(list(record.components), 'and')}, but a pure fluid is needed here"
        )
    return record


def spellings(record: FluidRecord | BlendRecord) -> tuple[str, ...]:
    """Every stored name of a record, other than its formula, which isomers share."""
    if isinstance(record, BlendRecord):
        return (record.name, *record.aliases)
    names = (record.name, record.chemical_name, *record.aliases, record.coolprop_name, record.cas, record.inchikey)
    return tuple(name for name in names if name)


@cache
def _index() -> dict[str, FluidRecord | BlendRecord]:
    records: tuple[FluidRecord | BlendRecord, ...] = (*all_fluids(), *all_blends(), air())
    return {name_key(name): record for record in records for name in spellings(record)}


@lru_cache(maxsize=4096)
def _find(name: str) -> FluidRecord | BlendRecord:
    index = _index()
    if record := index.get(name_key(name)):
        return record
    keys = other_keys(name)
    for key in keys:
        if key in index:
            return index[key]
    atoms = formula_key(name)
    isomers = [fluid for fluid in all_fluids() if formula_key(fluid.formula) == atoms] if atoms else []
    if len(isomers) == 1:
        return isomers[0]
    if isomers:
        candidates = _listed([_described(fluid) for fluid in isomers], "or")
        raise UnknownFluidError(f"the formula {name!r} is ambiguous: name one of {candidates}")
    near = _near_names(keys[0])
    advice = f"did you mean {_listed(near, 'or')}?" if near else "`frigeos fluids` lists the names"
    if re.fullmatch(r"r[45]\d\d[a-z]", keys[0]):
        advice += " A blend that is not listed can be given by its composition."
    raise UnknownFluidError(f"unknown fluid {name!r}; {advice}")


def _near_names(key: str) -> list[str]:
    """Names that complete the key (R410 to R410A), then names that resemble it."""
    index = _index()
    numbered = "r" + key if key[:1].isdigit() else key
    completions = [known for known in index if known.startswith(numbered)] if len(numbered) > 2 else []
    lettered = [known for known in completions if not known[len(numbered) :][:1].isdigit()]
    names: dict[str, str] = {}
    for known in lettered or _resembling(key) or completions:
        record = index[known]
        # Where the likeness is to a chemical name, the R-number alone would not show it.
        names.setdefault(record.name, record.name if known == name_key(record.name) else _described(record))
    return list(names.values())[:_MOST_SUGGESTIONS]


def _resembling(key: str) -> list[str]:
    """Known keys like this one: first those a slip of the finger away, by how long they start the same."""
    from difflib import get_close_matches

    def rank(known: str) -> tuple[bool, int, str]:
        if len(known) != len(key):
            return True, 0, ""
        differing = [place for place, (ours, theirs) in enumerate(zip(known, key, strict=True)) if ours != theirs]
        swapped = len(differing) == 2 and differing[1] - differing[0] == 1 and sorted(known) == sorted(key)
        return (False, -differing[-1], known) if swapped or len(differing) == 1 else (True, 0, "")

    return sorted(get_close_matches(key, _index(), n=40, cutoff=0.7), key=rank)[:4]


def _described(record: FluidRecord | BlendRecord) -> str:
    if isinstance(record, BlendRecord) or record.name == record.chemical_name:
        return record.name
    return f"{record.name} ({record.chemical_name})"


def _listed(names: list[str], conjunction: str) -> str:
    return names[0] if len(names) == 1 else f"{', '.join(names[:-1])} {conjunction} {names[-1]}"
