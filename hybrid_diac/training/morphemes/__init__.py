"""Compiles `lexicon/` and the source lexicons into the tables that the factorizer reads."""
