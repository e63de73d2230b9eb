"""The reference equations: a multiparameter Helmholtz energy for each fluid, with multi-fluid mixing."""
