import os

import pytest

from nrw.ui.lab import files
from nrw.ui.lab.guard import Refusal


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "a.trs").write_text("a --> b\n")
    return files.folder_for(tmp_path)


def test_a_save_can_be_followed_by_another(folder):
    revision = folder.read("a.trs")["revision"]
    for text in ("a --> c\n", "ä --> d\n"):
        revision = folder.save("a.trs", text, revision)["revision"]
        assert folder.read("a.trs") == {"text": text, "revision": revision}


def test_a_file_that_changed_on_disk_is_overwritten_only_on_request(folder):
    seen = folder.read("a.trs")["revision"]
    (folder.root / "a.trs").write_text("a --> theirs\n")
    with pytest.raises(Refusal, match="has changed on disk") as refusal:
        folder.save("a.trs", "a --> mine\n", seen)
    assert (folder.root / "a.trs").read_text() == "a --> theirs\n"
    folder.save("a.trs", "a --> mine\n", refusal.value.details["revision"])
    assert (folder.root / "a.trs").read_text() == "a --> mine\n"


def test_a_new_file_does_not_replace_one_that_exists(folder):
    with pytest.raises(Refusal, match="already exists"):
        folder.save("a.trs", "", None)
    folder.save("new/b.trs", "b --> c\n", None)
    assert folder.listing()["files"] == ["a.trs", "new/b.trs"]


def test_a_failed_save_leaves_the_old_file_and_nothing_else(folder, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(Refusal, match="no space left"):
        folder.save("a.trs", "a --> c\n", folder.read("a.trs")["revision"])
    assert [(p.name, p.read_text()) for p in folder.root.iterdir()] == [("a.trs", "a --> b\n")]


def test_a_save_keeps_line_ends_permissions_and_links(folder):
    path = folder.root / "a.trs"
    path.write_bytes("ä --> b\r\n".encode("latin-1"))
    path.chmod(0o640)
    (folder.root / "link.trs").symlink_to(path)
    opened = folder.read("link.trs")
    assert opened["text"] == "ä --> b\n"
    folder.save("link.trs", opened["text"] + "b --> c\n", opened["revision"])
    assert path.read_bytes() == "ä --> b\r\nb --> c\r\n".encode()
    assert path.stat().st_mode & 0o777 == 0o640


def test_the_first_file_may_have_any_extension(tmp_path):
    (tmp_path / "rules.txt").write_text("a --> b\n")
    assert files.folder_for(tmp_path, "rules.txt").read("rules.txt")["text"] == "a --> b\n"


def test_a_long_listing_keeps_the_nearest_files(folder, monkeypatch):
    monkeypatch.setattr(files, "MAX_LISTED", 2)
    for name in ("0/deep.trs", "z.pl", ".hidden/h.trs"):
        folder.save(name, "", None)
    listing = folder.listing()
    assert (listing["files"], listing["more"]) == (["a.trs", "z.pl"], True)
