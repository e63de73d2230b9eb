"""Phases in equilibrium at any composition: stability, flashes, bubble and dew points, critical points and curves."""
