"""Text to syntax trees, and components to text and LaTeX. No `Multivector` here."""
