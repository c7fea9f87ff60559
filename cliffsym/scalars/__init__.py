"""Scalars: SymPy to FLINT and back, zero and sign tests, radicals. No blades here."""
