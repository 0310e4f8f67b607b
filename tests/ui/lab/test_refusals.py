"""What the server will not do. Every file here, the outside ones too, is the test's own."""

import json
import os

import pytest

from nrw.errors import NrwError
from nrw.ui.lab import files, guard
from nrw.ui.lab.server import listen
from support.lab import PEANO, Client, serving

OUTSIDE = "private(a) --> b\n"


@pytest.fixture(scope="module")
def top(tmp_path_factory):
    top = tmp_path_factory.mktemp("lab")
    (top / "root" / "sub").mkdir(parents=True)
    (top / "root-beside").mkdir()
    for name in ("outside.trs", "root-beside/outside.trs"):
        (top / name).write_text(OUTSIDE)
    (top / "outside.pl").write_text("private(a).\n")
    (top / "Outside.curry").write_text("private = True\n")
    (top / "root" / "sub" / "peano.trs").write_text(PEANO)
    (top / "root" / "notes.py").write_text("")
    (top / "root" / "link.trs").symlink_to(top / "outside.trs")
    (top / "root" / "Outside.curry").symlink_to(top / "Outside.curry")
    (top / "root" / "door").symlink_to(top)
    return top


@pytest.fixture(scope="module")
def client(top):
    with serving(top / "root") as server:
        yield Client(server)


def post(client, body=b"{}", **headers):
    response, text = client.send("POST", f"/{client.server.token}/api/files", body, **headers)
    return response.status, text


def test_listens_on_loopback_only(client):
    assert client.server.socket.getsockname()[0] == "127.0.0.1"


@pytest.mark.parametrize("name", ["127.0.0.1", "localhost"])
def test_answers_its_own_page(client, name):
    host = f"{name}:{client.server.port}"
    status, text = post(client, Host=host, Origin=f"http://{host}")
    assert status == 200
    assert json.loads(text)["files"] == ["sub/peano.trs"]


def test_page_comes_with_a_policy_that_allows_only_its_own_files(client):
    response, text = client.send("GET", f"/{client.server.token}/", Origin=None)
    assert response.status == 200
    assert "<title>nrw lab</title>" in text
    policy = dict(p.split(" ", 1) for p in response.headers["Content-Security-Policy"].split("; "))
    assert policy["default-src"] == policy["frame-ancestors"] == "'none'"
    assert set(policy.values()) == {"'none'", "'self'"}
    assert "Access-Control-Allow-Origin" not in response.headers


@pytest.mark.parametrize("host", ["other.test:{}", "localhost.other.test:{}", "127.0.0.1", None])
def test_refuses_another_host(client, host):
    host = host and host.format(client.server.port)
    status, text = post(client, Host=host, Origin=f"http://{host}")
    assert (status, "answers only as" in text) == (403, True)
    response, _ = client.send("GET", f"/{client.server.token}/", Host=host, Origin=None)
    assert response.status == 403


@pytest.mark.parametrize("origin", ["http://other.test", "http://127.0.0.1", "null", None])
def test_refuses_another_origin(client, origin):
    status, text = post(client, Origin=origin)
    assert (status, "own origin" in text) == (403, True)


@pytest.mark.parametrize("method", ["GET", "POST"])
@pytest.mark.parametrize("path", ["/", "/main.js", "/api/files", "/wrong/api/files", "/{}x/"])
def test_refuses_a_wrong_token(client, method, path):
    response, text = client.send(method, path.format(client.server.token), b"")
    assert (response.status, "token" in text) == (403, True)
    assert client.server.token not in text


def test_each_server_has_its_own_token(client, top):
    with serving(top / "root") as other:
        assert other.token != client.server.token


@pytest.mark.parametrize("name", ["../server.py", "%2e%2e/server.py", "api/files", "nothing.js"])
def test_serves_no_file_but_the_page(client, name):
    response, _ = client.send("GET", f"/{client.server.token}/{name}")
    assert response.status == 404


def test_refuses_a_large_request(client):
    status, text = post(client, b" " * guard.MAX_REQUEST_BYTES + b"{}")
    assert (status, "at most 16 MB" in text) == (413, True)


@pytest.mark.parametrize(
    ("body", "headers", "status"),
    [
        (b"", {"Content_Length": "9" * 5000}, 413),
        (b"", {"Content_Length": None}, 411),
        (b"", {"Content_Length": "-1"}, 411),
        (b"{}", {"Content_Type": "text/plain"}, 415),
        (b"{", {}, 400),
        (b"[]", {}, 400),
        (b"\xff", {}, 400),
        pytest.param(b"[" * 100_000, {}, 400, id="deep"),
    ],
)
def test_refuses_a_malformed_request(client, body, headers, status):
    assert post(client, body, **headers)[0] == status


def test_refuses_unknown_actions_and_wrong_fields(client):
    assert client.call("delete")[0] == 404
    assert client.call("open", path=3)[0] == 400
    assert client.call("open", path="a\0.trs")[0] == 400
    assert "no action" in client.work("programs/system_of")["error"]["message"]


@pytest.mark.parametrize(
    "path",
    [
        "../outside.trs",
        "../root-beside/outside.trs",
        "sub/../../outside.trs",
        "{}/outside.trs",
        "link.trs",
        "door/outside.trs",
        "library:{}/outside.trs",
        "library:../outside.trs",
    ],
)
def test_touches_no_file_outside_the_folder(client, top, path):
    path = path.format(top)
    status, reply = client.call("open", path=path)
    assert (status, "outside the lab's folder" in reply["error"]["message"]) == (403, True)
    assert client.call("save", path=path, text="a --> b")[0] == 403
    assert "outside the lab's folder" in client.work("read", path=path)["problem"]["message"]
    assert (top / "outside.trs").read_text() == OUTSIDE


def test_touches_no_file_that_is_not_a_program(client, top):
    assert client.call("open", path="notes.py")[0] == 403
    assert client.call("save", path="new.py", text="")[0] == 403
    assert not (top / "root" / "new.py").exists()


def test_library_can_be_read_but_not_written(client):
    status, reply = client.call("open", path="library:examples/peano.trs")
    assert (status, "add(zero, Y)" in reply["text"]) == (200, True)
    assert client.call("save", path="library:examples/peano.trs", **reply)[0] == 403


@pytest.mark.parametrize(
    ("path", "text"),
    [
        ("rules.trs", '#include "../outside.trs"'),
        ("rules.trs", '#include "link.trs"'),
        ("rules.trs", '#include "{}/outside.trs"'),
        ("rules.pl", ":- include('../outside.pl')."),
        ("Main.curry", "import Outside\nmain = private"),
    ],
)
def test_includes_no_file_outside_the_folder(client, top, path, text):
    problem = client.work("read", text.format(top), path)["problem"]
    assert "so it is not read" in problem["message"]
    assert problem["line"] == 1


def test_includes_from_the_folder_and_the_library(client):
    assert client.work("read", '#include "peano.trs"', "sub/rules.trs")["rules"] == 2
    assert client.work("read", '#include "boolean.trs"')["rules"] > 2


def test_runs_no_plugin_from_a_file(client, top):
    plugin = top / "root" / "mine.py"
    plugin.write_text(f"open({str(top / 'ran')!r}, 'w').close()\ndef mine(*a): return []\n")
    name = f"{plugin}:mine"
    client.work("reduction/start", term="add(zero, zero)")
    replies = [client.work("reduction/step", strategy=name)]
    for side in ({"strategy": name, "search": "fair"}, {"strategy": "auto", "search": name}):
        replies += client.work("search/start", goal="X =:= zero", sides=[side])["sides"]
    assert ["runs no other" in reply["error"]["message"] for reply in replies] == [True] * 3
    assert not (top / "ran").exists()


def test_refuses_a_large_file_and_one_that_would_block(tmp_path):
    (tmp_path / "large.trs").write_bytes(b" " * (files.MAX_FILE_BYTES + 1))
    os.mkfifo(tmp_path / "pipe.trs")
    folder = files.folder_for(tmp_path)
    with pytest.raises(NrwError, match="larger than the 4 MB"):
        folder.read("large.trs")
    with pytest.raises(NrwError, match="not a plain file"):
        folder.read("pipe.trs")


def test_does_not_start_on_a_file_outside_or_on_a_port_in_use(client, top):
    with pytest.raises(NrwError, match="outside the current folder"):
        files.folder_for(top / "root", "link.trs")
    with pytest.raises(NrwError, match="cannot listen on port"):
        listen(client.server.folder, client.server.port, 1 << 30)
