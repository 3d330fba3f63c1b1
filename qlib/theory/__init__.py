"""Exact results, one family of models a file."""
