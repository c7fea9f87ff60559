"""The mathematics, on plain `{mask: coefficient}` data. No printing, no `Multivector`."""
