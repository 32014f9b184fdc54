"""Choosing the digits of every number in a solution, so that a calculator reproduces each printed line.

`numerals` gathers the numbers, `lines` works a line from them, `choice` decides the digits, `mending` takes up the
lines that still miss, and `spelling` writes the decision into the solution for the printer.
"""
