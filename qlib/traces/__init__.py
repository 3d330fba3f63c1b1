"""What happened to jobs, and the averages that follow from it."""
