"""Formulas to print or to compile: FVS tables and basis-free inverses."""
