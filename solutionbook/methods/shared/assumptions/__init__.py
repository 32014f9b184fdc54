"""What a solution in letters assumes of them.

Numbers stand in for the letters wherever an order has to be decided. `gathering` finds those decisions, `pruning` drops
the ones that follow from others, `simplifying` makes the rest short, and `stating` puts them on the page.
"""
