"""The parts of `fit_pairs.py`."""
