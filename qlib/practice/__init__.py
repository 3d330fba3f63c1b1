"""Worksheets, the problems on them, and their marking."""
