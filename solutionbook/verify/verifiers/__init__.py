"""One module for each kind of analysis. A method's declaration names the one that checks it.

Each has `verify(solution)`, which yields checks made by a route that shares nothing with the method.
"""
