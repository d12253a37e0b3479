"""`escapement list`."""
import json

import pytest

from support import ROOT, run

SAMPLE = ROOT / "tests/fuzz/seeds/ifs/dialects.ifs"
ROWS = ".5 0 0 .5 0 0 .5\n.5 0 0 .5 1 0 .5\n"


def entries(path):
    return json.loads(run("list", path, "--json").stdout)


@pytest.mark.quick
def test_every_entry_is_listed_with_its_own_error():
    listed = [(e["name"], e["line"], e["maps"], e["error"] is None) for e in entries(SAMPLE)]
    assert listed == [("Corner", 6, 3, True), ("Two Words", 11, 2, True), ("corner", 16, 2, True),
                      ("solid", 20, 2, False), ("starved", 24, 3, True), ("broken", 29, 0, False)]


def test_an_entry_with_no_bounded_picture_is_an_error(tmp_path):
    path = tmp_path / "a.ifs"
    path.write_text("wild {\n.9 0 0 .9 0 0\n3 0 0 3 1 0\n}\ntame {\n1 0 0 .5 0 0\n" + ROWS + "}")
    wild, tame = entries(path)
    assert "a.ifs:3:1: the system has no bounded picture: map 2" in wild["error"]
    assert tame["error"] is None


@pytest.mark.quick
def test_the_table_shows_how_to_ask_for_a_repeated_name():
    assert "    16     2  corner#2\n" in run("list", SAMPLE).stdout


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_windows_file_lists_as_a_clean_one(tmp_path, encoding):
    path = tmp_path / "a.IFS"
    path.write_bytes(f"Fougère {{\n{ROWS}}}\n\x1a".replace("\n", "\r\n").encode(encoding))
    assert [(e["name"], e["maps"]) for e in entries(path)] == [("Fougère", 2)]


def test_names_stay_text(tmp_path):
    name = 'a"\\%s\x1b[2J'
    path = tmp_path / "a.ifs"
    path.write_text(f"{name} {{\n{ROWS}}}\n")
    assert entries(path)[0]["name"] == name
    assert "\x1b" not in run("list", path).stdout


@pytest.mark.parametrize("name, text, cause", [
    ("a.ifs", "2 400 300\n.5 .5 10 0 45\n", "a.ifs:1:1: this row has 3 numbers"),
    ("a.ifs", "", "no entries"),
    ("a.ifs", "a {\n}\n" * 100001, "limit of 100000 entries"),
    ("a.flame", "<svg/>", "not a flame file"),
    ("a.txt", ROWS, "not a collection"),
], ids=["other-format", "empty", "too-many", "other-xml", "extension"])
def test_a_file_that_is_no_collection_is_refused(tmp_path, name, text, cause):
    (tmp_path / name).write_text(text)
    result = run("list", tmp_path / name, status=2)
    assert cause in result.stderr
    assert result.stdout == ""
