"""The cubic equations of state, and GEOS+, which adds a term to one."""
