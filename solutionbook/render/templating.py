"""Jinja set up for one format: its escaping, its filters, and an instructor's templates, in a sandbox, before ours."""

import traceback
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined, TemplateNotFound, TemplateSyntaxError
from jinja2.bccache import Bucket, BytecodeCache, FileSystemBytecodeCache
from jinja2.sandbox import SandboxedEnvironment
from markupsafe import Markup

from solutionbook.problem.errors import InputError, Place
from solutionbook.render.layout import displays, tables
from solutionbook.render.layout.breaking import opened
from solutionbook.resources import TEMPLATES

# Control characters have no glyph, and some are illegal in XML and TeX.
_UNPRINTABLE = dict.fromkeys([*range(9), *range(11, 32), *range(127, 160), *range(0xD800, 0xE000), 0xFFFE, 0xFFFF])
_UNPRINTABLE_OR_TAB: dict[int, str | None] = {**_UNPRINTABLE, 9: " "}


def printable(text: str) -> str:
    return text if text.isprintable() else text.translate(_UNPRINTABLE_OR_TAB)


class _OptionalCache(FileSystemBytecodeCache):
    def dump_bytecode(self, bucket: Bucket) -> None:
        with suppress(OSError):
            super().dump_bytecode(bucket)


def _compiled_templates() -> BytecodeCache | None:
    """Compiling the templates is a tenth of a cold run. Jinja keeps them in a temporary folder of the user's own."""
    try:
        return _OptionalCache(pattern="solutionbook-template-%s.cache")
    except (OSError, RuntimeError):
        return None


class Templates:
    """Whatever `{{ }}` prints goes through `escape`, unless it is a number or a filter has made it markup."""

    def __init__(
        self,
        own: Path | str | None,
        escape: Callable[[str], str],
        filters: Mapping[str, Callable[..., Any]],
        **syntax: Any,
    ) -> None:
        if own and not Path(own).is_dir():
            raise InputError("there is no such folder of templates.", Place(str(own)))
        self.own = Path(own).resolve() if own else None

        def finalize(value: Any) -> Any:
            return value if isinstance(value, Markup | int | float) else Markup(escape(str(value)))

        # Ours are trusted, and the sandbox would check every attribute that they read.
        self.environment = (SandboxedEnvironment if own else Environment)(
            loader=FileSystemLoader([self.own, TEMPLATES] if self.own else TEMPLATES, encoding="utf-8-sig"),
            autoescape=True,
            finalize=finalize,
            undefined=StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            keep_trailing_newline=True,
            auto_reload=bool(own),
            bytecode_cache=None if own else _compiled_templates(),
            **syntax,
        )
        self.environment.filters |= {
            "fit_lines": displays.fitted,
            "lead_columns": displays.lead_columns,
            "fit_table": tables.fitted,
            "folded": tables.folded,
            "opened": opened,
            **filters,
        }

    def render(self, name: str, **context: Any) -> Markup:
        return self._guarded(lambda: self.environment.get_template(name).render(context))

    def call(self, name: str, macro: str, *arguments: Any, **options: Any) -> Markup:
        """One macro of a template, for a fragment of a page."""
        return self._guarded(lambda: getattr(self.environment.get_template(name).module, macro)(*arguments, **options))

    def _guarded(self, work: Callable[[], str]) -> Markup:
        try:
            return Markup(work())
        except InputError:
            raise
        except Exception as error:
            if not self.own:
                raise
            raise self._blamed(error, self.own) from error

    def _blamed(self, error: Exception, own: Path) -> InputError:
        """Jinja rewrites tracebacks so that they point into the templates."""
        frames = [(frame.filename, frame.lineno) for frame in traceback.extract_tb(error.__traceback__)]
        theirs = [(file, line) for file, line in frames if own in Path(file).parents]
        place = Place(str(own))
        if theirs:
            file, line = theirs[-1]
            lines = Path(file).read_text("utf-8-sig", "replace").splitlines()
            place = Place(file, line, text=lines[line - 1] if line and line <= len(lines) else "")
        if isinstance(error, TemplateNotFound):
            cause = f"there is no template called {error.name}"
        else:
            cause = str(error.message if isinstance(error, TemplateSyntaxError) else error).rstrip(".")
        return InputError(f"the template cannot be used: {cause}.", place, f"The originals are in {TEMPLATES}.")
