"""Viscosity and thermal conductivity of one phase, from a model's density and residual entropy."""
