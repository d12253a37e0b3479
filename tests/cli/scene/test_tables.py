"""Parameters and sweeps that come from tables, as spreadsheets save them."""
import csv
import hashlib
import json
import math

import pytest
from jobs import names
from support import ROOT, run

SCENE = """\
video: {size: 16x16, fps: 10, frames: 21}
params:
  Ratio: 0.3
  x: {data: curve.csv, column: Value, time: time}
system: {maps: [{scale: Ratio, fixed: [0, 0]}, {scale: Ratio, fixed: [1, 0]}]}
escape: {precision: 0.2}
"""
CURVE = "time,Value\n0,1\n1,2.5\n2,0\n"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "scene.yaml").write_text(SCENE)
    (tmp_path / "curve.csv").write_text(CURVE)
    return tmp_path


def value(folder, frame, *settings):
    words = [word for setting in settings for word in ("--set", setting)]
    result = run("info", "scene.yaml", "--frame", frame, *words, "--json", cwd=folder)
    return json.loads(result.stdout)["params"]["x"]


def sweep(folder, table, *words, **options):
    (folder / "runs.csv").write_text(table)
    return run("sweep", "scene.yaml", "--table", "runs.csv", *words, cwd=folder, **options)


@pytest.mark.quick
def test_rows_are_keys(folder):
    assert [value(folder, frame) for frame in (0, 5, 10, 20)] == pytest.approx([1, 1.75, 2.5, 0])
    assert value(folder, 9, "x.ease=step") == 1
    assert value(folder, 10, "video.frames=41") == 2.5
    assert value(folder, 20, "video.frames=41", "x.time=null") == 2.5


@pytest.mark.parametrize("data", [
    "Tide, as measured\r\n\r\nTIME;note;value\r\n0;\"a;\"\"b\r\nc\";1\r\n;;\r\n1;;2,5\r\n"
    .encode("utf-16"),
    "\ufeff Time \t Value\n0:00\t100%\n0,5\t\n0:01\t25e-1\n".encode(),
    'sep=,\rtime,Value,°C\r0,1,\r"1,0","2,5",\r'.encode("cp1252"),
    b'time,Value\n-999.0,"1,000"\n0,1\n1,2.5\n'])
@pytest.mark.quick
def test_a_table_is_read_as_it_was_saved(folder, data):
    (folder / "curve.csv").write_bytes(data)
    assert value(folder, 5) == pytest.approx(1.75)


@pytest.mark.sanitized
@pytest.mark.parametrize("text, message", [
    ("time,Value\n0,1,5\n", "curve.csv:2:5: this row has 3 cells, and the header 2; a decimal"),
    ('time,Value\n0,"1,234"\n', "curve.csv:2:3: '1,234' could be 1234 or 1.234"),
    ("time,Value\n0,high\n", "curve.csv:2:3: 'high' in the column Value is not a number"),
    ("time,Value\n1,1\n1,2\n", "curve.csv:3:1: the times must rise"),
    ("time,value,VALUE\n0,1,2\n", "columns 2 and 3 are both called 'Value'"),
    ("time,height\n0,1\n", "no column is called 'Value'; this row has 'time', 'height'"),
    ('time,Value\n0,"1\n', "curve.csv:2:3: this quote is never closed"),
    ("time,Value\n", "no rows below its header"),
    ("\n\n", "the table is empty"),
    (None, "the limit is 16 MiB")])
def test_a_fault_names_its_place_and_cause(folder, text, message):
    with (folder / "curve.csv").open("w") as file:
        file.write(text) if text else file.truncate(17 << 20)
    assert message in run("info", "scene.yaml", cwd=folder, status=2).stderr


def test_a_recipe_holds_a_small_table_and_names_a_large_one(folder):
    def recipe():
        run("still", "scene.yaml", "-o", "a.png", cwd=folder)
        return json.loads(run("info", "a.png", "--json", cwd=folder).stdout)

    assert recipe()["files"][1] == {"name": "curve.csv", "text": CURVE}
    large = CURVE + "".join(f"{time},1\n" for time in range(3, 50000))
    (folder / "curve.csv").write_text(large)
    before = recipe()
    assert before["external"] == [
        {"name": "curve.csv", "sha256": hashlib.sha256(large.encode()).hexdigest()}]
    (folder / "curve.csv").write_text(large + "50000,1\n")
    assert recipe()["fingerprint"] != before["fingerprint"]


@pytest.mark.quick
def test_each_row_is_a_combination_and_the_index_is_a_table(folder):
    table = "My runs\nName;ratio;Color.Palette\n=cmd();0,25;ice\n\nplain;0,5;\n"
    words = "--vary", "view.rotate=-10,10", "-o", "o/{name}{view.rotate}.png", "--index", "i.csv"
    sweep(folder, table, *words)
    rows = list(csv.DictReader((folder / "i.csv").open(newline="")))
    assert [(row["Name"], row["Ratio"], row["view.rotate"], row["state"]) for row in rows] == [
        ("'=cmd()", "0.25", "-10", "done"), ("'=cmd()", "0.25", "10", "done"),
        ("plain", "0.5", "-10", "done"), ("plain", "0.5", "10", "done")]
    for row, palette in zip(rows[::2], (["color.palette=ice"], [])):
        assert float(row["dimension"]) == pytest.approx(math.log(0.5, float(row["Ratio"])))
        recipe = json.loads(run("info", row["file"], "--json", cwd=folder).stdout)
        assert recipe["overrides"] == [f"Ratio={row['Ratio']}", *palette, "view.rotate=-10"]
    assert names(folder) == ["curve.csv", "i.csv", "o", "runs.csv", "scene.yaml"]
    assert "0 rendered, 4 already made" in sweep(folder, table, *words).stderr


def test_no_two_columns_of_the_index_have_one_name(folder):
    sweep(folder, "file,Ratio\na,0.2\n", "-o", "{file}.png", "--index", "i.csv")
    [row] = csv.DictReader((folder / "i.csv").open(newline=""))
    assert (row["values.file"], row["file"]) == ("a", "a.png")


def test_times_that_miss_the_film_get_a_note(folder):
    (folder / "curve.csv").write_text("time,Value\n2020,1\n2021,2\n")
    assert "so x holds still" in run("info", "scene.yaml", cwd=folder).stderr


def test_a_column_picks_entries(tmp_path):
    collection = ROOT / "tests/fuzz/seeds/scene/pair.ifs"
    entries = [entry["key"] for entry in json.loads(run("list", collection, "--json").stdout)]
    (tmp_path / "runs.csv").write_text("\n".join(["Entry", *entries[::-1]]))
    index = json.loads(run("sweep", collection, "--table", "runs.csv", "-o", "{#}.png",
                           "--dry-run", "--json", cwd=tmp_path).stdout)
    assert [each["values"]["entry"] for each in index["combinations"]] == entries[::-1]


@pytest.mark.sanitized
@pytest.mark.parametrize("table, words, message", [
    ("Ratio,rato\n0.2,1\n", [], "runs.csv:1:7: the column 'rato' is not a parameter"),
    ("Ratio,RATIO\n0.2,0.3\n", [], "two columns are called 'RATIO'"),
    ("Ratio\n0.2\n\nwide\n", [], "from runs.csv:4; nothing was rendered"),
    ("Ratio\n(0.2)\n", [], "runs.csv:2:1: (0.2) is negative in a spreadsheet"),
    ("Ratio\n0.2\n", ["--vary", "Ratio=0.1,0.2"], "is a column of runs.csv too"),
    ("Ratio\n0.2\n", ["--index", "runs.csv"], "both the table and the index"),
    ("Ratio\n0.2\n", ["--index", "curve.csv"], "is not a sweep's index")])
def test_a_bad_sweep_is_refused_before_anything_is_written(folder, table, words, message):
    assert message in sweep(folder, table, "-o", "{#}.png", *words, status=2).stderr
    assert names(folder) == ["curve.csv", "runs.csv", "scene.yaml"]


def swept(folder, table):
    (folder / "runs.csv").write_bytes(table)
    result = run("sweep", "scene.yaml", "--table", "runs.csv", "-o", "{name}.png", "--dry-run",
                 cwd=folder)
    return result.stdout.splitlines(), result.stderr


@pytest.mark.parametrize("gap", ["NaN", "-nan", "#N/A", "NA", "n/a", "-"])
def test_a_missing_number_is_a_gap(folder, gap):
    (folder / "curve.csv").write_text(f"time,Value\n0,1\n1,{gap}\n2,3\n")
    assert value(folder, 10) == pytest.approx(2)
    table = "name,Ratio\n,{0}\na,0.2\nb,{0}\n"
    assert swept(folder, table.format(gap).encode()) == swept(folder, table.format("").encode())


@pytest.mark.parametrize("before, after, line", [
    ("", "Total,0.5\n", 4), ("", "**Sum:**,0.5\nAverage,0.25\n", 4), ("```csv\n", "```\n", None),
    ("Here it is:\n~~~\n", "~~~\nWell, then, good luck, too\n", 6)])
def test_what_surrounds_a_table_is_no_row_of_it(folder, before, after, line):
    rows, notes = swept(folder, f"{before}name,Ratio\ntotal,0.2\nb,0.3\n{after}".encode())
    assert [row.split()[0] for row in rows] == ["total.png", "b.png"]
    assert f"runs.csv:{line}:1:" in notes if line else notes == ""


def test_a_row_of_dashes_below_the_header_takes_no_time(folder):
    (folder / "curve.csv").write_text("day,Value\n-,-\n1,1\n2,3\n")
    assert value(folder, 10, "x.time=null") == pytest.approx(2)


def test_a_total_is_no_key(folder):
    (folder / "curve.csv").write_text(CURVE + "Total,3.5\n")
    assert value(folder, 20, "x.time=null") == 0


@pytest.mark.parametrize("label, encoding, is_noted", [
    ("\u7ea2\u8272", "gbk", True), ("\u7ea2", "gbk", True),
    ("\u043b\u0435\u0441\u0430", "cp1251", True),
    ("\u7ea2\u8272", "utf-8", False), ("d\xe9j\xe0", "cp1252", False)])
def test_a_label_in_another_code_page_gets_a_note(folder, label, encoding, is_noted):
    notes = swept(folder, f"name,Ratio\n{label},0.2\n".encode(encoding))[1]
    assert ("runs.csv:2:1:" in notes and "code page" in notes) == is_noted
