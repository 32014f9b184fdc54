"""Quantities and formulas as rounded numbers and notation, in no particular markup."""
