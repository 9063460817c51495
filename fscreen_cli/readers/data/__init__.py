"""Raw data and a formula, fitted and reduced to the summary that a paper would print."""
