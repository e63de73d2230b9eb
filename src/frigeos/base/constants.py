"""Physical constants."""

R = 8.31446261815324
"""The molar gas constant, J/(mol K); exact in the SI of 2019."""
