"""Includes run one way, in the order that docs/architecture.md gives; a type has one meaning."""
import collections
import graphlib
import re

import pytest

from support import ROOT

pytestmark = pytest.mark.quick

SOURCES = sorted((ROOT / "src").rglob("*.[ch]"))


def module(path):
    """A .c file and its header are one module, named as it is included."""
    return str(path.relative_to(ROOT / "src").with_suffix(""))


def includes(path):
    return re.findall(r'#include "([\w/]+)\.h"', path.read_text())


def typedef_names(path):
    text = re.sub(r'''//.*|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*\'''', "", path.read_text())
    for start in re.finditer(r"\btypedef\b", text):
        outside, depth = "", 0
        for character in text[start.end():]:
            if character == ";" and depth == 0:
                break
            depth += (character == "{") - (character == "}")
            outside += character if depth == 0 else " "
        # The name comes last, but for a function's parameters and an array's length.
        yield re.findall(r"\w+", re.split(r"\((?!\*)|\[", outside)[0])[-1]


def test_each_folder_includes_only_those_before_it():
    page = (ROOT / "docs" / "architecture.md").read_text()
    order = re.findall(r"^\| `(\w+)` \|", page, re.MULTILINE)
    assert sorted(order) == sorted(path.name for path in (ROOT / "src").iterdir())
    backwards = [(str(path), name) for path in SOURCES for name in includes(path)
                 if order.index(name.split("/")[0]) > order.index(module(path).split("/")[0])]
    assert backwards == []


def test_no_folder_has_more_than_16_modules():
    modules = collections.defaultdict(set)
    for top in ("src", "shaders", "scripts", "tests"):
        for path in (ROOT / top).rglob("*"):
            if path.is_file() and not {"fixtures", "seeds", "references"} & set(path.parts):
                name = path.stem if path.suffix in (".c", ".h") else path.name
                modules[str(path.parent.relative_to(ROOT))].add(name)
    assert "src/base" in modules
    assert {folder: len(names) for folder, names in modules.items() if len(names) > 16} == {}


def test_no_modules_include_each_other_in_a_cycle():
    graph = collections.defaultdict(set)
    for path in SOURCES:
        graph[module(path)] |= set(includes(path)) - {module(path)}
    graphlib.TopologicalSorter(graph).prepare()  # raises an error that lists the cycle


def test_no_type_name_is_defined_twice():
    files = collections.defaultdict(list)
    for path in SOURCES:
        for name in typedef_names(path):
            files[name].append(str(path.relative_to(ROOT)))
    assert "Error" in files
    assert {name: paths for name, paths in files.items() if len(paths) > 1} == {}
