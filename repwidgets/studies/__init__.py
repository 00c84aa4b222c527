"""Reported results, plans in participants and tables of studies."""
