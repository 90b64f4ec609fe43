"""The model file's format, and the model that ships."""
