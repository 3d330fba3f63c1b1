"""What queueing theory says about a log."""
