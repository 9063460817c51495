"""Regression output as R, statsmodels, Stata and SAS print it."""
