import os
import subprocess
import sys

import pytest

from phrasal.io.cache import kept


def fill(folder):
    (folder / "a").write_bytes(b"sound")


@pytest.mark.parametrize(
    "damage",
    [
        lambda folder: (folder / "a").write_bytes(b"s0und"),
        lambda folder: (folder / "a").unlink(),
        lambda folder: (folder / "a.wal").write_bytes(b"stray"),
        lambda folder: (folder / "checksums.json").write_bytes(b"\xff"),
    ],
)
@pytest.mark.parametrize("is_old", [False, True])
def test_it_is_made_once_and_again_after_any_damage(tmp_path, damage, is_old):
    folder = kept(tmp_path / "kept", fill)
    for path in folder.iterdir() if is_old else ():
        os.utime(path, (0, 0))
    kept(folder, lambda _: pytest.fail("it was whole"))
    assert (folder / ".stamps").exists() == is_old
    damage(folder)
    assert (kept(folder, fill) / "a").read_bytes() == b"sound"
    assert sorted(path.name for path in folder.iterdir()) == ["a", "checksums.json"]
    kept(folder, lambda _: pytest.fail("it was mended"))


def test_a_killed_first_use_is_cleared_away(tmp_path):
    script = "import os, pathlib, sys; from phrasal.io.cache import kept\n"
    script += "kept(pathlib.Path(sys.argv[1]), lambda _: os._exit(9))"
    assert subprocess.run([sys.executable, "-c", script, tmp_path / "kept"]).returncode == 9
    assert [path.name for path in tmp_path.glob("*/")] == ["kept.part"]
    kept(tmp_path / "kept", fill)
    assert [path.name for path in tmp_path.glob("*/")] == ["kept"]
