"""A mail server and a webhook's receiver on loopback. Each refuses its first `failures` messages."""

import email
import email.policy
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

from aiosmtpd.controller import Controller

from gpa_web.embedded.postgres import free_port


@contextmanager
def mail_server(failures=0):
    box = SimpleNamespace(port=free_port(), messages=[], failures=failures)

    class Handler:
        async def handle_DATA(self, server, session, envelope):
            box.failures -= 1
            if box.failures >= 0:
                return "451 Try later"
            box.messages.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
            return "250 OK"

    controller = Controller(Handler(), hostname="127.0.0.1", port=box.port)
    controller.start()
    try:
        yield box
    finally:
        controller.stop()


@contextmanager
def webhook(failures=0, status=503):
    box = SimpleNamespace(requests=[], failures=failures)

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            box.requests.append(
                (self.path, self.headers, self.rfile.read(int(self.headers["Content-Length"])))
            )
            box.failures -= 1
            self.send_response(status if box.failures >= 0 else 204)
            self.send_header("Location", "/elsewhere")
            self.end_headers()

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        box.url = f"http://127.0.0.1:{server.server_port}/hook?key=1"
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        yield box
        server.shutdown()
