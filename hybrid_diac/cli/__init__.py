"""The hybrid-diac command."""
