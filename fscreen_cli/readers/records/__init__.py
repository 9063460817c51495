"""Keys and values, from flags, YAML, JSON, sheets or Python, checked and made into summaries."""
