"""Every change that cliffsym makes to SymPy itself."""

from .expressions import install

__all__ = ["install"]
