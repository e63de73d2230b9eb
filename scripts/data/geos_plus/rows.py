"""A property's error, to first order, as a row: {(point, quantity): coefficient}."""


def combine(first, second, factor):
    """first + factor * second."""
    return {key: first.get(key, 0.0) + factor * second.get(key, 0.0) for key in {**first, **second}}
