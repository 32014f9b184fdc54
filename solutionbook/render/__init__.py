"""A report as PDF, HTML, LaTeX or JSON. Nothing here knows a method or formats a number.

`sheet` prints a report's blocks in no particular markup; `breaking`, `matrices` and `tables` fit them to the page;
each format then has a printer for mathematics, a folder of templates, and a module that puts the two together.
"""
