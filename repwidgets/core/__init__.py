"""Priors, criteria, power, sample size and sequential designs. Needs only numpy and scipy."""
