"""Restore the vowel marks of Arabic text."""
