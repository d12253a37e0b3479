"""Includes run one way, in the order that docs/architecture.md gives."""
import re

from support import ROOT


def test_each_folder_includes_only_those_before_it():
    page = (ROOT / "docs" / "architecture.md").read_text()
    order = re.findall(r"^\| `(\w+)` \|", page, re.MULTILINE)
    assert sorted(order) == sorted(path.name for path in (ROOT / "src").iterdir())
    backwards = [(str(path), folder) for rank, layer in enumerate(order)
                 for path in (ROOT / "src" / layer).rglob("*.[ch]")
                 for folder in re.findall(r'#include "(\w+)/', path.read_text())
                 if order.index(folder) > rank]
    assert backwards == []
