"""Everything that returns a rich result: roots, tables, derivations, matrices, verdicts."""
