"""Output styles, and spelling for phonemizers."""
