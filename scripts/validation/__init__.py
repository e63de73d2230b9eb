"""What the tests and the manual measure with."""
