"""Turns neutral tables into summaries. When in doubt it skips, and says why."""
