"""The simulation studies of the paper, on any design."""
