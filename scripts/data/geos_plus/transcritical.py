"""R744's further targets: its gas cooler, and the COP and capacity of transcritical cycles."""

from typing import NamedTuple

import CoolProp.CoolProp as coolprop
import numpy as np

from frigeos.base.constants import R
from scripts.data.geos_plus.rows import combine
from scripts.data.geos_plus.surface import HELMHOLTZ

GAS_COOLER = {"rho": 0.01, "h": 0.015, "cp": 0.08, "w": 0.08}
# None of these cycles is one that scripts/validation/cycle_accuracy.py tests.
EVAPORATION = (238.15, 258.15, 275.15)
GAS_COOLER_EXITS = ((293.15, 10e6), (301.15, 7.7e6), (305.15, 8.4e6), (309.15, 9e6), (311.15, 9.7e6), (317.15, 11e6))
SUPERHEAT = 5.0


class _State(NamedTuple):
    index: int
    h: float  # over R Tc
    s: float
    h_error: dict
    rho_error: dict


def _state(fluid, T, p):
    fluid.state.update(coolprop.PT_INPUTS, p, T)
    h, s = fluid.state.hmolar() / (R * fluid.Tc), fluid.state.smolar()
    index, _, errors = fluid.point(T, fluid.state.rhomolar())
    return _State(index, h, s, errors["h"][0], errors["rho"][0])


def _add_cycle(fluid, T_evap, T_out, p_high):
    T_suction = T_evap + SUPERHEAT
    fluid.state.update(coolprop.QT_INPUTS, 1, T_evap)
    suction = _state(fluid, T_suction, fluid.state.p())
    fluid.state.update(coolprop.PSmolar_INPUTS, p_high, suction.s)
    T_discharge = fluid.state.T()
    discharge, cooled = _state(fluid, T_discharge, p_high), _state(fluid, T_out, p_high)

    # The error of h at given p and s is that of the Helmholtz energy at given T and rho, plus T times that of s.
    t = T_discharge / fluid.Tc
    helmholtz = {(discharge.index, HELMHOLTZ): t, (suction.index, HELMHOLTZ): -t}
    work = combine(helmholtz, suction.h_error, T_discharge / T_suction - 1)
    cooling = combine({}, combine(suction.h_error, cooled.h_error, -1), 1 / (suction.h - cooled.h))
    cop, capacity = combine(cooling, work, -1 / (discharge.h - suction.h)), combine(cooling, suction.rho_error, 1)
    for row in (cop, capacity):
        fluid.add(row, 0.01, 1.5)


def add_targets(fluid):
    """Add them to the collector of R744's targets."""
    for T in (306, 310, 315, 321, 328, 337, 348, 362, 380, 400, 420):
        for p in (7.6e6, 8.6e6, 9.7e6, 11e6, 12.4e6, 13.9e6):
            fluid.one_phase(T / fluid.Tc, p, GAS_COOLER, 0.8)
    # Tables count enthalpy from the liquid at 0 °C, so its error adds to that of the gas.
    liquid = _state(fluid, 273.15, 3.5e6)
    for T in np.linspace(307, 418, 11):
        for p in (7.8e6, 9.2e6, 10.6e6, 12e6, 13.6e6):
            gas = _state(fluid, T, p)
            fluid.add(combine(gas.h_error, liquid.h_error, -1), GAS_COOLER["h"], 0.5)
            fluid.add(gas.rho_error, GAS_COOLER["rho"], 0.5)
    for T_evap in EVAPORATION:
        for T_out, p_high in GAS_COOLER_EXITS:
            _add_cycle(fluid, T_evap, T_out, p_high)
