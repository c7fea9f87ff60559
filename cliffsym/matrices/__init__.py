"""Matrix representations, spinors, and functions of matrices."""
