"""Runs the built program as a user would."""
import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
OUT = Path(os.environ.get("ESCAPEMENT_OUT", ROOT / "out"))
PROGRAM = OUT / "bin" / "escapement"
SCENES = ROOT / "scenes"
ZIGZAG = SCENES / "zigzag.yaml"


def run(*args, status=0, **options):
    """Runs one command, and fails unless it exits with `status`."""
    options.setdefault("text", True)
    options.setdefault("timeout", 300)
    result = subprocess.run([PROGRAM, *map(str, args)], capture_output=True, **options)
    assert result.returncode == status, result.stderr
    return result
