import json

from click.testing import CliRunner

from nrw.ui.commands.check import command


def test_a_bad_file_does_not_stop_the_others(tmp_path):
    texts = {
        "loop.trs": "a --> a",
        "bad.trs": "f( --> a",
        "p.pl": "p.",
        "coin.trs": "c --> h c --> t",
    }
    for name, text in texts.items():
        (tmp_path / name).write_text(text)
    files = [str(tmp_path / name) for name in (*texts, "missing.trs")]
    result = CliRunner().invoke(command, [*files, "--json"])
    rows = [json.loads(line) for line in result.stdout.splitlines()]
    assert [(row["file"], row["terminating"], row["confluent"]) for row in rows] == [
        (files[0], "no", "yes"),
        (files[3], "yes", "no"),
    ]
    assert result.exit_code == 2
    assert all(name in result.stderr for name in ("bad.trs:1:", "p.pl", "missing.trs"))


def test_long_lists_are_shortened_unless_all_is_asked_for():
    rules = " ".join(f"c --> v{n}" for n in range(7))
    brief, full = (CliRunner().invoke(command, ["-", *more], rules) for more in ([], ["--all"]))
    assert (brief.stdout.count("<- c ->"), full.stdout.count("<- c ->")) == (12, 21)
    assert "... and 9 more" in brief.stdout
    assert "c has the two normal forms v0 and v1" in brief.stdout
    assert brief.exit_code == 0
