"""Making the notebooks that are handed out, and grading those that come back."""
