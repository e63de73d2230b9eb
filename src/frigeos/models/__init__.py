"""Models: each is a residual Helmholtz energy with an ideal gas, behind the interface of `interface.py`.

Suffixes name derivatives: `_t` is by ln T, `_v` by ln V and `_n` by a mole number, taken at one mole in all.
"""
