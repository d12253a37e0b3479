"""The JSON Schema agrees with the scene reader, the fixtures and the manual."""
import json

import jsonschema
import pytest
import yaml
from support import ROOT, SCENES, run

FIXTURES = sorted((ROOT / "tests/fuzz/seeds/scene").glob("*.yaml"))
SYSTEM = "system: {maps: [{scale: 0.5}]}\n"


@pytest.fixture(scope="module")
def schema():
    return json.loads(run("schema").stdout)


def members(value):
    """Every (key, value) of every mapping within `value`."""
    if isinstance(value, dict):
        yield from value.items()
        value = list(value.values())
    for item in value if isinstance(value, list) else []:
        yield from members(item)


def known_keys(schema):
    return {name for key, value in members(schema) if key == "properties" for name in value}


@pytest.mark.quick
def test_is_a_valid_schema(schema):
    jsonschema.Draft7Validator.check_schema(schema)


@pytest.mark.quick
def test_accepts_shipped_scenes_fixtures_and_the_starter(schema):
    texts = [path.read_text() for path in sorted(SCENES.rglob("*.yaml")) + FIXTURES]
    for text in texts + [run("new").stdout]:
        jsonschema.Draft7Validator(schema).validate(yaml.safe_load(text))


@pytest.mark.parametrize("text", [
    "title: no system",
    "system: {}",
    "system: {maps: [{scale: 0.5}], julia: [0, 0]}",
    "system: {maps: [{scale: 0.5}], entry: fern}",
    "system: {maps: [{matrix: [1, 2, 3]}]}",
    "system: {maps: [{matrix: [0.5, 0, 0, 0.5, 0, 0], rotate: 5}]}",
    "system: {morph: {from: {maps: [{scal: 0.5}]}, to: {maps: [{scale: 0.5}]}}}",
    SYSTEM + "version: 2",
    SYSTEM + "video: {frames: 2.5}",
    SYSTEM + "video: {frames: 5, seconds: 1}",
    SYSTEM + "video: {size: large}",
    SYSTEM + "view: {width: 0}",
    SYSTEM + "params: {2x: 1}",
    SYSTEM + "params: {x: {solve: x - 1}}",
    SYSTEM + "color: {field: depth}",
    SYSTEM + "color: {background: '#12'}",
])
def test_refuses_what_the_reader_refuses(schema, text, tmp_path):
    assert not jsonschema.Draft7Validator(schema).is_valid(yaml.safe_load(text))
    (tmp_path / "scene.yaml").write_text(text)
    run("info", tmp_path / "scene.yaml", status=2)


@pytest.mark.quick
def test_fixtures_use_every_key(schema):
    used = {key for path in FIXTURES for key, _ in members(yaml.safe_load(path.read_text()))}
    assert known_keys(schema) - used == set()


@pytest.mark.quick
def test_manual_names_every_key(schema):
    words = set("".join(c if c.isalnum() or c == "_" else " "
                        for c in (ROOT / "docs/scenes.md").read_text()).split())
    assert known_keys(schema) - words == set()
