"""From a folder of problems to the files of a site."""

import json
from collections.abc import Callable, Sequence
from hashlib import sha256
from pathlib import Path, PurePosixPath

from solutionbook.problem.errors import InputError, Place
from solutionbook.problem.read import read_problem
from solutionbook.render.output import write_whole
from solutionbook.web.jobs import do
from solutionbook.web.messages import Job
from solutionbook.web.page_files import POLICY, examples_in, page_files
from solutionbook.web.site.downloads import program
from solutionbook.web.site.licences import licences
from solutionbook.web.site.packs import packs

LISTING = "solutionbook-files.txt"  # what a build wrote, so that the next can remove that and nothing else
ANY_WIDTH = ("outline", "methods", "quantities")
BY_WIDTH = ("drawing", "solution")


def build_site(problems: Sequence[Path], folder: Path, cache: Path, tell: Callable[[str], None]) -> None:
    """Nothing is written until all is ready. `tell` is given each stage as it starts."""
    earlier = _earlier_files(folder)
    program("node")
    problems = list(dict.fromkeys(problems))
    for file in problems:
        read_problem(file)
    files: dict[str, bytes] = {}

    def stored(stem: str, ending: str, content: bytes) -> str:
        """Under a name that changes with its content, so that a browser may keep it for ever."""
        name = f"store/{stem}-{sha256(content).hexdigest()[:12]}{ending}"
        files[name] = content
        return name

    tell(f"Solving {len(problems)} examples.")
    examples = examples_in(problems)
    homes = {example["text"]: file for file in problems for example in examples_in([file])}
    for example in examples:
        example["replies"] = stored("example", ".json", _replies(example["text"], homes[example["text"]]))
    tell("Packing the runtime. The first time, this fetches about 45 MB and takes a few minutes.")
    _make_folder(cache)
    # Not `.gz`, which some hosts would unpack on the way.
    engine = {name: {"url": stored(name, ".bin", pack), "bytes": len(pack)} for name, pack in packs(cache).items()}
    files["licences.txt"] = licences(cache)
    files |= _page(examples, engine)
    _write(files, folder, earlier)


def _replies(text: str, file: Path) -> bytes:
    """What the page asks first about an example, so that it shows before the runtime has loaded."""
    jobs = {name: Job(name, text) for name in ANY_WIDTH}
    for name in BY_WIDTH:
        jobs |= {name: Job(name, text), f"{name}-narrow": Job(name, text, narrow=True)}
    try:
        replies = {key: json.loads(do(job).body) for key, job in jobs.items()}
    except InputError as error:
        place = Place(str(file), error.place.line if error.place else None)
        raise InputError(error.message, place, error.mend) from None
    return json.dumps(replies, ensure_ascii=False).encode()


def _page(examples: list[dict[str, str]], engine: object) -> dict[str, bytes]:
    files = {name: reply.body for name, reply in page_files().items()}
    policy = f'<head>\n<meta http-equiv="Content-Security-Policy" content="{POLICY}">'
    files["index.html"] = files["index.html"].replace(b"<head>", policy.encode())
    start = {"examples": examples, "file": None, "run": "", "packs": engine, "page": ["./", "api/start", *files]}
    return {"api/start": json.dumps(start).encode(), **files}


def _earlier_files(folder: Path) -> list[str]:
    try:
        if (folder / LISTING).is_file():
            names = (folder / LISTING).read_text("utf-8", "replace").splitlines()
            return [name for name in names if _is_inside(name)]
        visible = folder.exists() and any(not entry.name.startswith(".") for entry in folder.iterdir())
    except OSError as error:
        raise InputError(f"this cannot be the site's folder ({error.strerror}).", Place(str(folder))) from None
    if visible:
        mend = "Name a new or empty folder, or one that `solutionbook site` wrote."
        raise InputError("this folder holds other files, which the site might overwrite.", Place(str(folder)), mend)
    return []


def _is_inside(name: str) -> bool:
    path = PurePosixPath(name)
    return bool(name) and not path.is_absolute() and ".." not in path.parts and not set(name) & set("\\:")


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        mend = "Name another folder with `--cache`."
        raise InputError(f"the cache cannot be written to ({error.strerror}).", Place(str(folder)), mend) from None


def _write(files: dict[str, bytes], folder: Path, earlier: list[str]) -> None:
    """The stored files come before the page that names them, and the old ones go last."""
    write_whole(folder / LISTING, "\n".join(dict.fromkeys([*earlier, *files])).encode())
    for name, content in files.items():
        write_whole(folder / name, content)
    for name in set(earlier) - files.keys():
        (folder / name).unlink(missing_ok=True)
    write_whole(folder / LISTING, "\n".join(files).encode())
