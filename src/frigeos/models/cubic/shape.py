"""The constants of the general cubic in reduced form."""

from typing import NamedTuple


class Shape(NamedTuple):
    """The two numbers from which the critical conditions give a, b, c and d (Feroiu and Geană 2011, eq. 6)."""

    Zc: float
    B: float

    def reduced(self) -> tuple[float, float, float, float]:
        """Ωa, Ωb, Ωc and Ωd."""
        Zc, B = self
        return (1 - B) ** 3, Zc - B, (1 - B) ** 2 * (B - 0.25), Zc - (1 - B) / 2
