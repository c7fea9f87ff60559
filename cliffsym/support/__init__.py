"""Errors, size limits and progress reports. Every layer may use them."""
