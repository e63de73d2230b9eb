"""The named equations of state, a file for each family."""
