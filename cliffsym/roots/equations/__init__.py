"""Equations in a multivector: `solve_for`, its routes, and its results."""
