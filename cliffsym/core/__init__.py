"""`Algebra`, `Multivector` and their ties to SymPy: thin classes over the algorithms."""
