"""The readings that a word can have: factorizer, endings and names."""
