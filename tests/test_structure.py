"""Rules of the source that the import contracts in pyproject.toml cannot state."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

import grimp

import solutionbook

SOURCE = Path(solutionbook.__file__).parent


def test_no_module_imports_itself_through_others():
    graph = grimp.build_graph("solutionbook", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    assert len(list(TopologicalSorter(imports).static_order())) == len(imports)  # a circle raises, and is named


def test_only_the_public_classes_are_frozen_dataclasses():
    """Any other class of fixed fields is a `@record`."""
    frozen = {
        (file.relative_to(SOURCE).as_posix(), node.name)
        for file in SOURCE.rglob("*.py")
        if "frozen=True" in (text := file.read_text(encoding="utf-8"))
        for node in ast.walk(ast.parse(text))
        if isinstance(node, ast.ClassDef) and any("frozen=True" in ast.unparse(each) for each in node.decorator_list)
    }
    assert frozen == {("api.py", name) for name in ("Mark", "Marks", "Step", "Value")}
