"""Density, saturation, flashes, stability and curve tracing, for any model. Compiled; failures are status codes.

Tolerances are named at the top of the file that uses them.
"""
