"""Verdicts on claims, claims files, and reports."""
