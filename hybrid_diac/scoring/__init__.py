"""Scores for readings: Katz trigrams and the context scorer."""
