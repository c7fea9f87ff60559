"""Square roots: the algorithms, the results, and how they are printed."""
