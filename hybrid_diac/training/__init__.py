"""From a corpus to a model file. Run time never imports this package."""
