"""The mixing rules, a file for each."""
