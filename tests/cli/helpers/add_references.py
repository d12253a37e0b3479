"""Draws the reference pictures that the program's newest output version lacks; never replaces one.

`make references` runs this. Names of scenes, as arguments, limit it to those.
"""
import sys
import tempfile
from pathlib import Path

from references import NAMES, draw, kinds_of, newest_version, path_of, save


def add_missing(names, folder):
    version = newest_version(folder)
    for name in names:
        path = path_of(version, name)
        if not path.exists():
            save(path, {kind: draw(name, kind, folder) for kind in kinds_of(name)})
            print(path)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        add_missing(sys.argv[1:] or NAMES, Path(scratch))
