"""What a fluid and a mixture have in common."""

from frigeos.substances.definition.component import Component
from frigeos.substances.definition.resolved import Definition
from frigeos.substances.inputs import Immutable


class Defined(Immutable):
    """An object that stands for a model."""

    _definition: Definition

    @property
    def components(self) -> tuple[Component, ...]:
        return self._definition.components

    @property
    def eos(self) -> str:
        return self._definition.eos

    @property
    def alpha(self) -> str | None:
        return self._definition.alpha


def definition_of(defined: Defined) -> Definition:
    return defined._definition


def set_definition(defined: Defined, definition: Definition) -> None:
    _ = definition.assembly  # so that bad constants are refused at once
    defined.__dict__["_definition"] = definition
