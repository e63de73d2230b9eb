"""Public functions that join the calculations with their reports."""
