"""Formulas to print or to compile: named forms, FVS tables and basis-free inverses."""
