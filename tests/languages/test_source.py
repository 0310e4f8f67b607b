import gzip
import io

import pytest

from nrw.errors import NrwError
from nrw.languages import source
from nrw.languages.loading import FORMATS, load, parse
from nrw.terms import App, canonical
from support.formats import EXTENSIONS, SAMPLES, error_of, shown

SAVED = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 with no mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "latin-1": lambda text: text.encode("latin-1"),
    "separate accents": lambda text: text.replace("ü", "u\u0308").encode(),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no-break spaces": lambda text: text.replace(" ", "\xa0").encode("cp1252"),
    "tabs": lambda text: text.replace(", ", ",\t").encode(),
    "arrows": lambda text: text.replace(" -> ", " → ").encode(),
    "no last newline": lambda text: text.rstrip().encode(),
}


def variants(system):
    return [canonical(App("rule", rule.terms)) for rule in system.rules]


@pytest.mark.parametrize("format", FORMATS)
def test_however_a_file_is_saved_it_gives_the_same_rules(format, tmp_path):
    path = tmp_path / f"SAMPLE.{EXTENSIONS[format].upper()}"
    path.write_bytes(SAMPLES[format].encode())
    clean = load(path)
    assert shown(clean) == shown(parse(SAMPLES[format], format))
    assert any("üc" in rule for rule in shown(clean))
    for way, save in SAVED.items():
        path.write_bytes(save(SAMPLES[format]))
        assert variants(load(path)) == variants(clean), way


@pytest.mark.parametrize("format", FORMATS)
def test_standard_input_is_told_by_its_content(format, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(SAMPLES[format].encode())))
    assert shown(load("-")) == shown(parse(SAMPLES[format], format))


def test_a_given_format_overrides_the_extension(tmp_path):
    (tmp_path / "a.pl").write_text("a --> b")
    assert shown(load(tmp_path / "a.pl", format="kites")) == ["a --> b"]
    assert "did you mean kites" in error_of("", "kite").message


def test_an_empty_file_is_pointed_out(tmp_path):
    (tmp_path / "a.trs").touch()
    assert "empty" in load(tmp_path / "a.trs").warnings[0].message


def test_code_pages():
    assert source.decode("‘€’ ä".encode("cp1252") + " ö".encode(), "f") == "‘€’ ä ö"
    declared = '<?xml version="1.0" encoding="ISO-8859-7"?>λ'
    assert source.decode(declared.encode("iso-8859-7"), "f") == declared


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (gzip.compress(b"a --> b", mtime=0), "gzip"),
        (b"a --> b\n\0", "null byte"),
        ("a --> b".encode("utf-16")[:-1], "UTF-16"),
        ("a –> b".encode(), "en dash); write -"),
    ],
)
def test_what_is_not_a_program_is_named(data, cause, tmp_path):
    (tmp_path / "a.trs").write_bytes(data)
    with pytest.raises(NrwError) as raised:
        load(tmp_path / "a.trs")
    assert cause in raised.value.message
    assert raised.value.place


def test_files_that_cannot_be_read(tmp_path):
    with (tmp_path / "big.trs").open("wb") as big:
        big.truncate(source.MAX_FILE_BYTES + 1)
    for name, cause in [("big.trs", "64 MiB"), ("absent.trs", "no such file"), (".", "folder")]:
        with pytest.raises(NrwError, match=cause):
            load(tmp_path / name)


def test_the_depth_of_includes_is_limited(tmp_path):
    for n in range(source.MAX_INCLUDE_DEPTH + 1):
        (tmp_path / f"{n}.trs").write_text(f"#include {n + 1}.trs")
    (tmp_path / f"{n + 1}.trs").write_text("a --> b")
    assert len(load(tmp_path / "1.trs").rules) == 1
    with pytest.raises(NrwError, match="more than 100 deep"):
        load(tmp_path / "0.trs")


def test_includes_stay_under_the_root(tmp_path):
    root, outside = tmp_path / "root", tmp_path / "outside.trs"
    root.mkdir()
    outside.write_text("a --> b")
    (root / "link.trs").symlink_to(outside)
    for name in ("../outside.trs", "link.trs", outside):
        assert parse(f"#include {name}", folder=root).rules
        assert "outside" in error_of(f"#include {name}", folder=root, root=root).message
    assert "cannot find" in error_of(f"#include {outside}").message
    assert parse("#include maximum.trs", folder=root, root=root).rules
    with pytest.raises(NrwError, match="is outside"):
        load(root / "link.trs", root=root)
