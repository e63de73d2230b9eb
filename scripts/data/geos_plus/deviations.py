"""Deviations of frigeos's own results from CoolProp's reference equations, at points other than the fitted ones."""

import numpy as np
from CoolProp.CoolProp import PropsSI

import frigeos


def percent(values, references):
    """The mean absolute deviation in percent."""
    return float(100 * np.mean(np.abs(values / references - 1)))


def measure(record):
    """Saturation runs from 0.5 Tc, or the reference equation's lowest temperature, to 0.9 Tc."""
    name, fluid = record.coolprop_name, frigeos.Fluid(record.name, eos="GEOS+")
    T = np.linspace(max(0.5 * record.Tc, record.T_triple + 0.01, PropsSI("Tmin", name) + 0.01), 0.9 * record.Tc, 17)
    saturation = fluid.saturation(T=T)
    p_sat = PropsSI("P", "T", T, "Q", 0, name)
    latent_heat = PropsSI("H", "T", T, "Q", 1, name) - PropsSI("H", "T", T, "Q", 0, name)
    deviations = {
        "p_sat": percent(saturation.liquid.p, p_sat),
        "latent_heat": percent(saturation.latent_heat, latent_heat),
    }
    for q, phase in enumerate(("liquid", "vapor")):
        for quantity, key in (("rho", "D"), ("cp", "C"), ("w", "A")):
            values = getattr(getattr(saturation, phase), quantity)
            deviations[f"{quantity}_{phase}"] = percent(values, PropsSI(key, "T", T, "Q", q, name))

    t, pr = np.meshgrid(np.linspace(1.02, 1.38, 7), np.linspace(1.2, 4.8, 7))
    regions = {
        "superheated": (T + 0.12 * record.Tc, p_sat),
        "compressed": (T[1:], p_sat[1:] + 0.8 * record.pc),
        "supercritical": (t.ravel() * record.Tc, pr.ravel() * record.pc),
    }
    for region, (T, p) in regions.items():
        covered = (PropsSI("Tmax", name) >= T) & (p <= min(PropsSI("pmax", name), 100e6))
        if covered.any():
            T, p = T[covered], p[covered]
            reference = PropsSI("D", "T", T, "P", p, name)
            liquid_or_gas = np.isfinite(reference)  # CoolProp gives inf for a solid
            deviations[f"rho_{region}"] = percent(fluid.state(T=T, p=p).rho[liquid_or_gas], reference[liquid_or_gas])
    return deviations
