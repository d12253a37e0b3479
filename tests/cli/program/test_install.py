"""`make install`, `uninstall`, `deb` and `dist`."""
import json
import shutil
import subprocess
import tarfile

import pytest

from support import OUT, PROGRAM, ROOT, SCENES


def call(*command, **options):
    result = subprocess.run(command, capture_output=True, text=True, timeout=300, **options)
    assert result.returncode == 0, result.stderr
    return result.stdout


def make(*arguments):
    """Uses the program under test as it is, and none of the settings of the make above."""
    call("env", "MAKEFLAGS=", "make", "-C", ROOT, f"OUT={OUT}", "-o", PROGRAM, *arguments)


def files_under(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*") if path.is_file()}


@pytest.mark.unsanitized
def test_the_installed_program_renders_its_own_example(tmp_path):
    make("install", f"DESTDIR={tmp_path}/a stage", "PREFIX=/opt/e")
    prefix = tmp_path / "a stage/opt/e"
    share = prefix / "share"
    assert files_under(share / "escapement/scenes") == files_under(SCENES)
    assert files_under(prefix / "bin") == {"escapement", "escapement-slurm", "escapement-parallel"}
    assert "$schema" in json.loads((share / "escapement/scene.schema.json").read_text())
    assert ".TH" in (share / "man/man1/escapement.1").read_text()
    call("bash", "-c", '. "$0" && complete -p escapement',
         share / "bash-completion/completions/escapement")
    call(prefix / "bin/escapement", "still", share / "escapement/scenes/zigzag.yaml",
         "--size", "32x18", "-o", "z.png", cwd=tmp_path)
    assert (tmp_path / "z.png").read_bytes().startswith(b"\x89PNG")


def test_uninstall_removes_all_but_what_a_user_added(tmp_path):
    make("install", f"PREFIX={tmp_path}")
    (tmp_path / "share/escapement/scenes/mine.yaml").touch()
    make("uninstall", f"PREFIX={tmp_path}")
    assert files_under(tmp_path) == {"share/escapement/scenes/mine.yaml"}


@pytest.mark.unsanitized
@pytest.mark.skipif(not shutil.which("dpkg-shlibdeps"), reason="needs dpkg-dev")
def test_the_package_depends_on_the_libraries_and_the_driver(tmp_path):
    make("deb", f"PACKAGE_DIR={tmp_path}")
    [package] = tmp_path.glob("escapement_*.deb")
    depends = call("dpkg-deb", "--field", package, "Depends")
    for name in ("libavcodec", "libegl1", "libmuparser", "libegl-mesa0", "libgl1-mesa-dri"):
        assert name in depends
    assert call("dpkg-deb", "--field", package, "Version").strip() in call(PROGRAM, "--version")
    assert "./usr/bin/escapement\n" in call("dpkg-deb", "--contents", package)


def test_the_tarball_holds_all_that_the_build_needs(tmp_path):
    make("dist", f"PACKAGE_DIR={tmp_path}")
    [tarball] = tmp_path.glob("escapement-*.tar.gz")
    with tarfile.open(tarball) as archive:
        names = {name.split("/", 1)[1] for name in archive.getnames()}
    needed = {f"{folder}/{name}" for folder in ("src", "shaders", "scenes")
              for name in files_under(ROOT / folder)}
    assert needed | {"Makefile", "scripts/embed-files", ".clang-format"} <= names
    assert not any(name.startswith((".git/", "out/bin")) for name in names)
