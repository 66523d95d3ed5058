"""Counting and listing exact matches."""
