"""What a fluid is fitted to: points of CoolProp's reference equation, and the weight of each property there.

A property's error at given T and p is, to first order, a linear combination of the errors of the model's quantities at
the reference's own (T, rho). So the fit solves for no density and no saturation state.
"""

from dataclasses import dataclass

import CoolProp.CoolProp as coolprop
import numpy as np
from scipy import sparse

from frigeos.base.constants import R
from frigeos.substances.core.limits import P_MAX
from scripts.data.geos_plus import transcritical
from scripts.data.geos_plus.rows import combine
from scripts.data.geos_plus.surface import CV, ENERGY, HELMHOLTZ, STIFFNESS, THERMAL, Z

# The error that counts as one, in each region. Enthalpy is in units of R Tc; the rest are relative.
SATURATION = {"p": 4e-4, "latent_heat": 3e-3}
SATURATED_LIQUID = {"rho": 6e-4, "h": 0.015, "cp": 8e-3, "w": 0.04}
SATURATED_VAPOR = {"rho": 1.5e-3, "h": 0.008, "cp": 0.02, "w": 0.01}
VAPOR = {"rho": 2e-3, "h": 0.006, "cp": 0.02, "w": 0.01}
LIQUID = {"rho": 2e-3, "h": 0.02, "cp": 0.02, "w": 0.08}
SUPERCRITICAL = {"rho": 0.01, "h": 0.03, "cp": 0.08, "w": 0.08}


@dataclass(frozen=True)
class Targets:
    omega: float
    t_triple: float
    has_critical_term: bool
    fitted_range: dict
    t: np.ndarray
    density: np.ndarray  # rho R Tc/pc, which times Zc is delta
    table: np.ndarray
    errors: sparse.csr_array  # turns the flattened errors of the table into scaled errors of properties
    importance: np.ndarray


class _Collector:
    """Gathers points, and errors as {(point, quantity): coefficient}."""

    def __init__(self, name):
        self.state = coolprop.AbstractState("HEOS", name)
        self.Tc, self.pc = self.state.T_critical(), self.state.p_critical()
        self.points, self.rows, self.importance = [], [], []

    def add(self, row, scale, importance):
        self.rows.append({key: value / scale for key, value in row.items()})
        self.importance.append(importance)

    def point(self, T, rho):
        """Record a point. Return its table and its properties' errors at given T and p, with their slopes in ln(p)."""
        state, index = self.state, len(self.points)
        state.specify_phase(coolprop.iphase_gas)
        state.update(coolprop.DmolarT_INPUTS, rho * (1 + 1e-6), T)
        denser = np.array([state.hmolar() / (R * self.Tc), np.log(state.cpmolar()), np.log(state.speed_sound())])
        state.update(coolprop.DmolarT_INPUTS, rho, T)
        here = np.array([state.hmolar() / (R * self.Tc), np.log(state.cpmolar()), np.log(state.speed_sound())])
        z = state.p() / (rho * R * T)
        stiffness = state.first_partial_deriv(coolprop.iP, coolprop.iDmolar, coolprop.iT) / (R * T)
        thermal = state.first_partial_deriv(coolprop.iP, coolprop.iT, coolprop.iDmolar) / (rho * R)
        cv, cp, tau = state.cvmolar() / R, state.cpmolar() / R, state.tau()
        table = [state.alphar(), z, stiffness, thermal, tau * state.dalphar_dTau(), -(tau**2) * state.d2alphar_dTau2()]
        state.unspecify_phase()
        t = T / self.Tc
        self.points.append((t, rho * R * self.Tc / self.pc, *table))

        sound = 2 * stiffness * cp / cv  # twice M w²/RT
        at_density = {
            "rho": {},
            "h": {ENERGY: t, Z: t},
            "cp": {CV: 1 / cp, THERMAL: 2 * thermal / stiffness / cp, STIFFNESS: -((thermal / stiffness) ** 2) / cp},
            "w": {STIFFNESS: 1 / sound, THERMAL: 2 * thermal / cv / sound, CV: -((thermal / cv) ** 2) / sound},
        }
        errors = {}
        for (name, row), slope in zip(at_density.items(), [1.0, *(denser - here) / 1e-6], strict=True):
            row[Z] = row.get(Z, 0.0) - slope / stiffness
            errors[name] = {(index, quantity): value for quantity, value in row.items()}, slope * z / stiffness
        return index, table, errors

    def vapor_pressure(self, t, importance):
        """Add its error. Return that, and the table and errors of the liquid and of the vapor."""
        T = t * self.Tc
        self.state.update(coolprop.QT_INPUTS, 0, T)
        densities = [self.state.saturated_liquid_keyed_output(coolprop.iDmolar)]
        densities.append(self.state.saturated_vapor_keyed_output(coolprop.iDmolar))
        (i, liquid, liquid_errors), (j, vapor, vapor_errors) = (self.point(T, rho) for rho in densities)
        gap = vapor[Z] - liquid[Z]
        pressure = {(i, HELMHOLTZ): 1 / gap, (j, HELMHOLTZ): -1 / gap}
        self.add(pressure, SATURATION["p"], importance)
        return pressure, (liquid, liquid_errors), (vapor, vapor_errors)

    def saturation(self, t, importance):
        pressure, (liquid, liquid_errors), (vapor, vapor_errors) = self.vapor_pressure(t, importance)
        enthalpies = []
        for errors, scales in ((liquid_errors, SATURATED_LIQUID), (vapor_errors, SATURATED_VAPOR)):
            rows = {name: combine(row, pressure, slope) for name, (row, slope) in errors.items()}
            enthalpies.append(rows["h"])
            for name, scale in scales.items():
                self.add(rows[name], scale, importance)
        latent_heat = t * (vapor[ENERGY] - liquid[ENERGY] + (vapor[Z] - liquid[Z]))
        self.add(combine(*enthalpies, -1), SATURATION["latent_heat"] * latent_heat, importance)

    def one_phase(self, t, p, scales, importance):
        try:
            self.state.update(coolprop.PT_INPUTS, p, t * self.Tc)
        except ValueError:  # solid
            return
        if self.state.cvmolar() < 1.49 * R:  # an ideal-gas polynomial gone astray, far past its limit
            return
        _, table, errors = self.point(t * self.Tc, self.state.rhomolar())
        # Beside the critical point, density and cp are too steep in pressure for a first-order error to mean much.
        flatness = min(1.0, table[STIFFNESS] / 0.15)
        for name, scale in scales.items():
            self.add(errors[name][0], scale, importance * flatness)


def collect(record):
    """The targets of a fluid of the database."""
    fluid = _Collector(record.coolprop_name)
    state, Tc, pc = fluid.state, fluid.Tc, fluid.pc
    t_min = max(state.Tmin(), record.T_triple) / Tc
    t_max, p_max = min(state.Tmax() / Tc, 2.0), min(state.pmax(), P_MAX)

    def design_weight(t):
        return np.interp(t, [0.2, 0.4, 0.5, 0.9, 0.95, 0.99], [0.02, 0.15, 1, 1, 0.5, 0.1])

    temperatures = np.linspace(t_min * 1.0001, 0.985, 30)
    spacing = (temperatures[1] - temperatures[0]) / 0.02
    for t in temperatures:
        fluid.saturation(t, design_weight(t) * spacing)
    for t in temperatures[::3]:
        state.update(coolprop.QT_INPUTS, 0, t * Tc)
        p_sat, weight = state.p(), design_weight(t) * spacing
        for fraction in (0.3, 0.7) if t > 0.5 else ():
            fluid.one_phase(t, fraction * p_sat, VAPOR, weight)
        for excess, share in ((0.5, 1.0), (2, 0.5), (6, 0.1), (20, 0.03)):
            p = p_sat + excess * pc
            if p < P_MAX:
                fluid.one_phase(t, p, LIQUID, weight * share * (1 if p < p_max else 0.3))
    # Reference equations extrapolate better than ours, so points past their limits still count for a little.
    for t in (1.0, 1.03, 1.07, 1.12, 1.2, 1.3, 1.45, 1.7, 2.0, 3.0):
        weight = np.interp(t, [1.2, 1.45, 2, 3], [1, 0.5, 0.2, 0.05]) * (1 if t * Tc < state.Tmax() else 0.5)
        for pr, share in ((0.15, 1), (0.35, 1), (0.6, 0.7), (0.85, 0.3)):
            fluid.one_phase(t, pr * pc, VAPOR, weight * share)
        for pr, share in ((1.1, 0.4), (1.35, 0.4), (1.7, 0.4), (2.3, 0.4), (3.5, 0.3), (6, 0.2), (12, 0.1), (25, 0.1)):
            if pr * pc < 1.3 * P_MAX:
                fluid.one_phase(t, pr * pc, SUPERCRITICAL, weight * share)
    if record.name == "R744":
        transcritical.add_targets(fluid)

    points = np.array(fluid.points).T
    count = points.shape[1]
    entries = [
        (value, row, quantity * count + point)
        for row, coefficients in enumerate(fluid.rows)
        for (point, quantity), value in coefficients.items()
    ]
    values, rows, columns = zip(*entries, strict=True)
    return Targets(
        omega=record.omega,
        t_triple=record.T_triple / Tc,
        # In every fluid, that term would break the critical line of about one pair in eight.
        has_critical_term=record.name == "R744",
        fitted_range={"T_min": round(t_min * Tc, 3), "T_max": round(t_max * Tc, 3), "p_max": p_max},
        t=points[0],
        density=points[1],
        table=points[2:],
        errors=sparse.csr_array((values, (rows, columns)), shape=(len(fluid.rows), 6 * count)),
        importance=np.array(fluid.importance),
    )
