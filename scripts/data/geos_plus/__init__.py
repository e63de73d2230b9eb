"""The parts of scripts/data/fit_geos_plus.py."""
