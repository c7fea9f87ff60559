"""Macdonald's rules, and `derive`, which applies them step by step."""
