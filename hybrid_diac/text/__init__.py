"""Letters and marks, tokens, and putting marks back into the user's text."""
