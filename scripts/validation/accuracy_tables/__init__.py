"""The parts of `accuracy_page.py`."""
