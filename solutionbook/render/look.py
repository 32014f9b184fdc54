"""What an instructor may change about a report's appearance, and the measures that every paged format shares."""

from pathlib import Path

from solutionbook.problem.errors import InputError, Place, did_you_mean
from solutionbook.records import record

ENGINES = ("typst", "weasyprint")
PAPERS = ("a4", "letter")

FONT_SIZE = 10.5  # points
TEXT_WIDTH = 470.0  # points, on either paper
ROOM = TEXT_WIDTH / FONT_SIZE  # the same in ems, which is how all widths are reckoned


@record
class Look:
    engine: str = "typst"
    paper: str = "a4"
    heading: str = ""  # a course or an institution, above the title
    logo: Path | str | None = None
    templates: Path | str | None = None  # a folder whose templates replace ours of the same name
    css: Path | str | None = None  # a stylesheet added to ours, for HTML and WeasyPrint

    def __post_init__(self) -> None:
        for what, choice, choices in (("engine", self.engine, ENGINES), ("paper", self.paper, PAPERS)):
            if choice not in choices:
                mend = did_you_mean(choice, choices) or f"Use {' or '.join(choices)}."
                raise InputError(f"There is no {what} called `{choice}`.", mend=mend)

    def stylesheet(self) -> str:
        return _read(self.css, "stylesheet").decode("utf-8-sig", "replace") if self.css else ""

    def logo_image(self) -> tuple[str, bytes] | None:
        """The logo's kind (`png`, `jpeg` or `svg`), told from its content, and its bytes."""
        if not self.logo:
            return None
        data = _read(self.logo, "logo")
        for kind, found in (("png", data[1:4] == b"PNG"), ("jpeg", data[:2] == b"\xff\xd8"), ("svg", b"<svg" in data)):
            if found:
                return kind, data
        raise InputError("the logo is not a picture that can be used.", Place(str(self.logo)), "Use PNG, JPEG or SVG.")


PLAIN = Look()


def _read(path: Path | str, what: str) -> bytes:
    try:
        return Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"the {what} cannot be read ({error.strerror}).", Place(str(path))) from None
