"""Lattices, and the searches that pick a path through them."""
