"""A lab server on 127.0.0.1 for a test, and a client that behaves like its page."""

import json
import threading
from contextlib import contextmanager
from http.client import HTTPConnection

from nrw.ui.lab.files import folder_for
from nrw.ui.lab.server import LabServer

PEANO = """\
// try: add(X, Y) =:= suc(zero)
add(zero, Y) --> Y
add(suc(X), Y) --> suc(add(X, Y))
#instance add(suc(zero), add(zero, zero))
"""


@contextmanager
def serving(root, file=None, max_memory=300 << 20):
    with LabServer(folder_for(root, file), 0, max_memory) as server:
        thread = threading.Thread(target=server.serve_forever, args=[0.01])
        thread.start()
        try:
            yield server
        finally:
            server.shutdown()
            thread.join()


class Client:
    def __init__(self, server):
        self.server = server

    def send(self, method, path, body=None, **changed):
        """The response and its body. A header that is changed to None is left out."""
        host = f"127.0.0.1:{self.server.port}"
        headers = {"Host": host, "Origin": f"http://{host}", "Content-Type": "application/json"}
        headers["Content-Length"] = None if body is None else len(body)
        headers |= {name.replace("_", "-"): value for name, value in changed.items()}
        connection = HTTPConnection("127.0.0.1", self.server.port, timeout=60)
        try:
            connection.putrequest(method, path, skip_host=True)
            for name, value in headers.items():
                if value is not None:
                    connection.putheader(name, value)
            connection.endheaders(body)
            response = connection.getresponse()
            return response, response.read().decode()
        finally:
            connection.close()

    def call(self, name, /, **request):
        """The status and the reply."""
        path = f"/{self.server.token}/api/{name}"
        response, body = self.send("POST", path, json.dumps(request).encode())
        return response.status, json.loads(body)

    def work(self, action, text=PEANO, path="rules.trs", pane="pane", **request):
        program = {"path": path, "text": text}
        status, reply = self.call(
            "work", page="test", pane=pane, action=action, program=program, **request
        )
        assert status == 200
        return reply
