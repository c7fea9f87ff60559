"""Blades as bit masks, and their products over any commutative ring. No SymPy here."""
