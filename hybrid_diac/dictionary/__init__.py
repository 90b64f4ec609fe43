"""Full word forms: the trained dictionary and users' lexicons."""
