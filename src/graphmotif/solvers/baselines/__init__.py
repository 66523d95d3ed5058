"""Reimplementations of the two tools that the paper compares with."""
