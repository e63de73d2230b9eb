"""The tolerances that several solvers must agree on."""

LAST_STEP = 1e-8
"""A relative Newton step this short is taken without another evaluation: its square is below rounding."""
NEARLY_CRITICAL = 1.2e-3
"""For phases closer than this, interpolating from the critical point is more accurate than solving."""
ON_BOUNDARY = 1e-12
"""A state this close to the phase boundary, relative to the property given, counts as saturated."""
SATURATED_SHARE = 0.01
"""For h, s and u, `ON_BOUNDARY` is relative to this share of their change with ln T."""
GIBBS_ROUNDING = 1e-12
"""A descent may raise the Gibbs energy over RT by this much, which is its rounding error."""
NO_SHARE = 1e-200
"""Added to a mole fraction that may be zero, before its logarithm is taken."""
NO_SCALE = 1e-150
"""Scales the unknown of an absent component; its square does not underflow."""
FRACTION_SUM = 1e-6
"""How far mole fractions may sum from one."""
