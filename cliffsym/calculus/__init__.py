"""Charts, the vector derivative and the multivector derivative."""
