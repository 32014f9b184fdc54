"""CPU time and peak memory of whole commands, against the bars that the project sets itself.

A benchmark is a module of `benchmarks.suite` with a docstring and `run(bench) -> Iterator[Result]`.
"""
