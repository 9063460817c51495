"""Results in, text and pictures out."""
