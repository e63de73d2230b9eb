"""The generators of the database."""
