"""The mathematics: arrays in, arrays out, on NumPy and scipy.special alone."""
