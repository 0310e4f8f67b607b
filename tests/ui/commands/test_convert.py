import json
import os
import subprocess
import sys

import pytest

from nrw.errors import NrwError
from nrw.ui.files import write_whole

COMMAND = [sys.executable, "-c", "from nrw.ui.cli import main; main()"]
ASCII = os.environ | {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}


def nrw(*args, text, env=None):
    return subprocess.run(
        [*COMMAND, *args], input=text.encode(), capture_output=True, env=env, timeout=60
    )


def test_converted_text_is_utf_8_in_an_ascii_locale():
    done = nrw("convert", "-", "--to", "kites", text="(RULES größe → b)", env=ASCII)
    assert (done.returncode, done.stdout.decode()) == (0, "größe --> b\n")


def test_a_closed_pipe_ends_it_quietly(tmp_path):
    (tmp_path / "long.trs").write_text(f"{'a' * 1000} --> b\n" * 500)
    command = [*COMMAND, "convert", tmp_path / "long.trs", "--to", "ari"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"(format TRS)\n"
        process.stdout.close()
        assert process.stderr.read() == b""


def test_a_refusal_leaves_the_old_file(tmp_path):
    out = tmp_path / "out.maude"
    assert nrw("convert", "-", "--to", "maude", "-o", out, text="a --> b").returncode == 0
    assert nrw("convert", "-", "--to", "maude", "-o", out, text="a --> _X").returncode == 2
    assert "eq a = b ." in out.read_text()


def test_a_failed_write_leaves_the_old_file_and_no_draft(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "out").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(NrwError, match="no space"):
        write_whole(tmp_path / "out", b"new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_encode_in_both_directions():
    rules = "f(X) --> g(X, a)"
    coded = json.loads(nrw("encode", "-", "f(b)", "--json", text=rules).stdout)
    assert nrw("encode", "-", "f(b)", "--decode", coded["instance"], text=rules).stdout == b"f(b)\n"
    assert (
        nrw("encode", "-", "--decode", coded["rules"], text=rules).stdout == b"f(X0) --> g(X0, a)\n"
    )
    standard = nrw("encode", "-", "f(b)", "--standard", text=rules).stdout
    assert standard == b"f0(X0) --> f1(X0, f2)\n#instance f0(f3)\n"
