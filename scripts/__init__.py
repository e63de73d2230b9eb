"""Run from the project's root, as in `python -m scripts.validation.round_trips pure`."""
