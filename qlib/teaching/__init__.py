"""Making the notebooks that are handed out."""
