"""Fitting a pure fluid's constants, and comparing equations with a table of its properties."""

from frigeos.fitting.pure.comparison import compare
from frigeos.fitting.pure.fit import PureFit, fit_pure
from frigeos.fitting.pure.reference_points import reference_table

__all__ = ["PureFit", "compare", "fit_pure", "reference_table"]
