"""The errors and warnings that frigeos raises."""

import functools
import os
import sys
import warnings

_LAZY_ATTRIBUTES = functools.__file__  # `cached_property` stands between the user's line and the package
_PACKAGE = os.path.dirname(os.path.dirname(__file__)) + os.sep


class FrigeosError(ValueError):
    """Base of every error that frigeos raises for bad input or a calculation without an answer."""


class UnknownFluidError(FrigeosError):
    """A name that the database does not have; the message suggests near ones."""


class StateError(FrigeosError):
    """No such state exists; the message names the limit that is passed."""


class ConvergenceError(FrigeosError):
    """A solver gave up, although a solution may exist."""


class DataError(FrigeosError):
    """A file or table cannot be used; the message names file, row and cause."""


class FrigeosWarning(UserWarning):
    """Base of every warning that frigeos gives."""


class EstimatedParameterWarning(FrigeosWarning):
    """A parameter is estimated or borrowed, not fitted."""


class ExtrapolationWarning(FrigeosWarning):
    """A calculation lies outside a fitted range."""


class AccuracyWarning(FrigeosWarning):
    """GEOS+ is in use without having been asked for by name, where it is known to be off by more than 2 %."""


class SecondLiquidWarning(FrigeosWarning):
    """HEOS gives a state of one liquid where GEOS+ finds two."""


def warn(message: str, category: type[Warning] = FrigeosWarning) -> None:
    """Warn at the user's own line, however deep in the package the cause was found."""
    frame, level = sys._getframe(1), 2
    while frame.f_back is not None and frame.f_code.co_filename.startswith((_PACKAGE, _LAZY_ATTRIBUTES)):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
