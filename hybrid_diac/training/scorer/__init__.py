"""Trains the context scorer. `network` and what imports it need PyTorch."""
