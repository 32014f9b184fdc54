"""The beam of problems/two-spans.yaml with a load that varies, as a book."""

from benchmarks.bench import TWO_SPANS, Bench, Cost


def variants_to_pdf(bench: Bench, count: int, jobs: int = 1) -> Cost:
    """By the file's own method, with no cache. The loads are 10 kN/m, 11 kN/m and so on, in some order."""
    file = bench.folder / "varied.yaml"
    text = TWO_SPANS.read_text("utf-8").replace("udl: 60", "udl: w")
    file.write_text(f"{text}parameters: {{w: {{from: 10, to: {9 + count}}}}}\n", "utf-8")
    options = f"--variants {count} --jobs {jobs} --no-cache -o book.pdf".split()
    return bench.python("-m", "solutionbook", "book", file, *options, once=True)
