"""The rules of docs/architecture.md. Imports inside functions and for typing count too."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

ROOT = Path(__file__).parents[1]
LAYERS = {
    "base": 0,
    "kernels": 1,
    "factor": 2,
    "reading": 2,
    "stability": 3,
    "spectrum": 3,
    "export": 3,
}
LAYERS |= {"solving": 4}
PAGE_LAYERS = {"model": 0, "figures": 1, "course": 2, "state": 3, "widgets": 4}
PAGE_LAYERS |= dict.fromkeys(("player", "upload", "lab"), 5)
FILES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for folder in ("darboux", "pages")
    for path in (ROOT / folder).rglob("*.py")
}


def imports(module):
    for node in ast.walk(ast.parse(FILES[module].read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{module} has a relative import"
            for alias in node.names:
                # A function that is exported under its module's name hides that module.
                name = f"{node.module}.{alias.name}"
                is_module = name in FILES and name not in exported(node.module)
                yield name if is_module else node.module


def exported(package):
    tree = ast.parse(FILES[package].read_text("utf-8"))
    found = [node for node in tree.body if isinstance(node, ast.ImportFrom)]
    return {f"{package}.{a.name}" for node in found for a in node.names if node.module != package}


GRAPH = {module: set(imports(module)) for module in FILES}
EDGES = [(module, other) for module in FILES for other in GRAPH[module] if other in FILES]


def layer(module):
    parts = module.split(".")
    return 9 if parts[0] == "pages" else LAYERS.get("".join(parts[1:2]), 5)


def test_the_root_of_the_package_is_small_and_every_folder_has_a_layer():
    entries = [path for path in (ROOT / "darboux").iterdir() if path.name != "__pycache__"]
    assert sum(path.is_file() for path in entries) <= 8
    assert {path.name for path in entries if (path / "__init__.py").exists()} == set(LAYERS)


def test_there_is_no_import_cycle():
    assert set(FILES) <= set(TopologicalSorter(GRAPH).static_order())  # A cycle raises an error.


def test_imports_point_to_a_lower_layer():
    across = [(a, b) for a, b in EDGES if a.split(".")[:2] != b.split(".")[:2]]
    assert [(a, b) for a, b in across if layer(a) < layer(b) or layer(a) == layer(b) < 5] == []


def test_the_folders_of_pages_import_only_lower_ones():
    assert {path.parent.name for path in ROOT.glob("pages/*/__init__.py")} == set(PAGE_LAYERS)
    pairs = {(a.split(".")[1], b.split(".")[1]) for a, b in EDGES if b.startswith("pages.")}
    across = [(a, b) for a, b in pairs if a != b]
    # The pages' own scripts stand above all folders.
    assert [(a, b) for a, b in across if PAGE_LAYERS.get(a, 6) <= PAGE_LAYERS.get(b, 6)] == []


def test_pages_import_only_the_packages_init_files_and_the_gallery():
    used = {b for a, b in EDGES if a.startswith("pages") and b.startswith("darboux")}
    assert {name for name in used if FILES[name].name != "__init__.py"} == {"darboux.gallery"}


def reached(module):
    """Return the module, and all that it imports at any remove."""
    found, waiting = set(), {module}
    while waiting:
        found |= waiting
        waiting = {name for other in waiting for name in GRAPH.get(other, ())} - found
    return found


def test_the_model_knows_no_streamlit():
    used = {
        name for module in FILES if module.startswith("pages.model") for name in reached(module)
    }
    assert not [name for name in used if name.startswith(("streamlit", "pages.widgets"))]


def test_a_format_imports_nothing_that_builds_a_system():
    used = reached("darboux.reading.formats.detect")
    assert "darboux.reading.sheets" in used
    assert not used & {f"darboux.reading.{name}" for name in ("proposals", "build", "assemble")}


def test_the_readers_imports_are_six_levels_deep():
    def depth(module):
        return max(
            (1 + depth(x) for x in GRAPH[module] if x.startswith("darboux.reading.")), default=0
        )

    assert depth("darboux.reading.pipeline") <= 6
