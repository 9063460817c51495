"""Published summaries in, results out: types, reduction to the core, checks and verdicts."""
