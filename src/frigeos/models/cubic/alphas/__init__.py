"""The alpha functions that can replace an equation's own, a file for each."""
