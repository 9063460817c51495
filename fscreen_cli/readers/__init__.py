"""Files and text in, published summaries out."""
