"""A PDF styled by CSS: the HTML report through WeasyPrint, which knows no MathML, so ziamath draws that as SVG."""

import atexit
import contextlib
import io
import logging
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from xml.etree import ElementTree

from solutionbook.problem.errors import InputError
from solutionbook.render.formats import html
from solutionbook.render.formats.html_markup import Writer, text
from solutionbook.render.formats.mathml import to_mathml
from solutionbook.render.layout.boxes import Box, Delimiter, MatrixBlock
from solutionbook.render.look import PLAIN, ROOM, Look
from solutionbook.trace.printing.notation import plain
from solutionbook.trace.solution import Report

EM = 100  # the size at which formulas are drawn; the page scales them to its text


class PageWriter(Writer):
    """Lines and tables come fitted to the page, as for Typst, and each formula is a picture on the baseline."""

    paged = True
    room = ROOM * 0.94  # ziamath leaves more space round a fraction than our widths allow for

    def formula(self, boxes: Sequence[Box], display: bool) -> str:
        return _picture(tuple(boxes), display)


def pdf(report: Report, look: Look = PLAIN, warnings: list[str] | None = None) -> bytes:
    return printed(html.page(report, look, page_writer()), warnings)


def page_writer() -> Writer:
    """For `html.document` and `html.problem_html`, when their HTML is to be `printed`."""
    _weasyprint()
    return PageWriter(for_phones=False)


def printed(page: str, warnings: list[str] | None = None) -> bytes:
    weasyprint = _weasyprint()
    only_embedded = weasyprint.URLFetcher(allowed_protocols=("data",))
    with _logged() as messages:
        data: bytes = weasyprint.HTML(string=page, url_fetcher=only_embedded).write_pdf()
    if warnings is not None:
        if any(".notdef" in message for message in messages):
            warnings.append("No font on this computer has some of the characters, so the PDF has gaps in their place.")
        if any(message.startswith(("Failed to load", "Relative URI")) for message in messages):
            warnings.append("A file or address that the stylesheet or a template names was left out: embed it as data.")
    return data


def _weasyprint() -> Any:
    instead = "Or leave out `--engine weasyprint`: the default engine needs nothing more."
    try:
        with contextlib.redirect_stdout(io.StringIO()):  # it prints its own advice before it fails
            import weasyprint
            import ziamath  # noqa: F401
    except ImportError as error:
        mend = f"Install it with `pip install 'solutionbook[weasyprint]'`. {instead}"
        raise InputError(
            f"The WeasyPrint engine needs the package {error.name}, which is missing.", mend=mend
        ) from None
    except OSError:
        mend = f"Install it (`apt install libpango-1.0-0 libpangoft2-1.0-0`, or `brew install pango`). {instead}"
        raise InputError("The WeasyPrint engine needs the Pango library, which cannot be loaded.", mend=mend) from None
    return weasyprint


@contextlib.contextmanager
def _logged() -> Iterator[list[str]]:
    messages: list[str] = []

    class Keeper(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            messages.append(str(record.msg))

    logger, keeper = logging.getLogger("weasyprint"), Keeper(logging.WARNING)
    logger.addHandler(keeper)
    propagated, logger.propagate = logger.propagate, False  # it complains of every rule that is meant for screens
    try:
        yield messages
    finally:
        logger.removeHandler(keeper)
        logger.propagate = propagated


@cache
def _font() -> tuple[str, frozenset[str]]:
    """The browser's math font, unpacked into a file as ziamath wants it, and the characters that it has."""
    from fontTools.ttLib import TTFont

    folder = TemporaryDirectory()
    atexit.register(folder.cleanup)
    font, path = TTFont(html.FONTS / "math.woff2"), Path(folder.name, "math.otf")
    font.flavor = None
    font.save(path)
    return str(path), frozenset(map(chr, font.getBestCmap()))


@lru_cache(maxsize=8192)
def _picture(boxes: tuple[Box, ...], display: bool) -> str:
    import ziamath

    path, known = _font()
    element = ElementTree.fromstring(to_mathml(boxes, display))
    words = text(
        "".join(b.sign if isinstance(b, Delimiter) else plain(b) for b in boxes if not isinstance(b, MatrixBlock))
    )
    if not known.issuperset("".join(element.itertext())):
        return words  # names in a script that the math font lacks
    element.set("display", "block" if display else "inline")
    svg = ziamath.Math(element, size=EM, font=path, margin=0).svgxml()
    left, top, width, height = map(float, svg.attrib["viewBox"].split())
    address = html.data_address("image/svg+xml", ElementTree.tostring(svg))
    sizes = {"width": width, "height": height, "vertical-align": -(top + height), "margin-left": left}
    style = ";".join(f"{name}:{size / EM:.3f}em" for name, size in sizes.items())
    return f'<img src="{address}" alt="{words}" style="{style}">'
