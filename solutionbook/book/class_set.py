"""A class's papers, solutions and key, which are replaced together so that they always match."""

import json
import re
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import Any

from solutionbook.book.running.cache import digest
from solutionbook.book.running.interrupts import uninterrupted
from solutionbook.book.solving import Drawing, Outcome
from solutionbook.problem.errors import InputError, Place
from solutionbook.render.output import write_whole

FOLDERS = ("-papers", "-solutions")
RETURNS = "-returns.csv"


class ClassSet:
    """`key` is the path of the marker's key. The rest is named after it, and a hidden file records their numbers."""

    def __init__(self, key: Path, drawing: Drawing, outcome: Outcome) -> None:
        self.key, self._notes = key, outcome.notes
        self._staging = key.with_name(f".{key.stem}.part")
        self._record = key.with_name(f".{key.stem}.set.json")
        numbers = {
            digest(each.student.id if each.student else "", each.item.number): digest(each.parameters)
            for each in outcome.worked
        }
        self._new: dict[str, Any] = {"seed": drawing.seed, "numbers": numbers}

    @contextmanager
    def replacing(self) -> Iterator[Path]:
        """Gives the folder to write the new set in. It takes the old one's place only once it is whole."""
        shutil.rmtree(self._staging, ignore_errors=True)
        try:
            yield self._staging
            with uninterrupted():
                self._move_in()
        except OSError as error:
            mend = "If a file is open in a viewer, close it, and run the command again."
            raise InputError(f"the files cannot be replaced ({error.strerror}).", Place(str(self.key)), mend) from None
        finally:
            shutil.rmtree(self._staging, ignore_errors=True)

    def _move_in(self) -> None:
        """The old key goes first and the new one comes last, in case even this is cut short."""
        old, new_key = self._recorded(), self._staging / self.key.name
        if self._differs_from(old):
            self._keep_beside(old)
        elif old:
            self._new["numbers"] = old["numbers"] | self._new["numbers"]
        if new_key.exists():
            self.key.unlink(missing_ok=True)
        write_whole(self._record, json.dumps(self._new).encode())
        files = [file for file in self._staging.rglob("*") if file.is_file()]
        for file in sorted(files, key=lambda file: file == new_key):
            target = self.key.parent / file.relative_to(self._staging)
            target.parent.mkdir(parents=True, exist_ok=True)
            file.replace(target)

    def _recorded(self) -> dict[str, Any] | None:
        try:
            record = json.loads(self._record.read_text("utf-8"))
            return {"seed": str(record["seed"]), "numbers": dict(record["numbers"])}
        except (OSError, ValueError, LookupError, TypeError):
            return None

    def _differs_from(self, old: dict[str, Any] | None) -> bool:
        """Whether anyone's numbers change. Papers with no record might have had any."""
        if old is None:
            return any(self.key.with_name(self.key.stem + folder).exists() for folder in FOLDERS)
        changed = any(old["numbers"].get(whose, numbers) != numbers for whose, numbers in self._new["numbers"].items())
        return changed or old["seed"] != self._new["seed"]

    def _keep_beside(self, old: dict[str, Any] | None) -> None:
        endings = [".pdf", ".html", ".tex", self.key.suffix, *FOLDERS, RETURNS, "-figures"]
        endings = [ending for ending in dict.fromkeys(endings) if self._named(self.key.stem, ending).exists()]
        if not endings:
            return
        label = "seed-" + re.sub(r"[^\w]+", "-", old["seed"])[:40] if old else "earlier"
        stem = self._free_stem(f"{self.key.stem}-{label}", endings)
        for ending in endings:
            self._named(self.key.stem, ending).rename(self._named(stem, ending))
        why = f"was drawn with the seed `{old['seed']}`" if old else "has no record of its seed"
        kept = ", ".join(self._named(stem, ending).name for ending in endings)
        self._notes.append(f"The earlier set {why}, and its numbers may differ. It is kept as {kept}.")

    def _free_stem(self, wanted: str, endings: Sequence[str]) -> str:
        stems = (wanted if lap == 1 else f"{wanted}-{lap}" for lap in count(1))
        return next(stem for stem in stems if not any(self._named(stem, ending).exists() for ending in endings))

    def _named(self, stem: str, ending: str) -> Path:
        return self.key.with_name(stem + ending)
