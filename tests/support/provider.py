"""An OpenID Connect provider on loopback. It signs by hand, so that it shares no fault with the client."""

import base64
import hashlib
import ipaddress
import json
import secrets
import ssl
import threading
import time
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import padding, rsa

CLIENT_ID, CLIENT_SECRET = "gpa", "of-the-client"


def encoded(content):
    return base64.urlsafe_b64encode(content).rstrip(b"=").decode()


class Provider:
    """A test bends it by what `reset` sets. A claim or a token that is None is left out."""

    def __init__(self, issuer, key, ca_file):
        self.issuer, self.key, self.ca_file, self._grants = issuer, key, ca_file, {}
        self.reset()

    def reset(self):
        self.claims, self.metadata, self.tokens, self.broken, self.algorithm = {}, {}, {}, {}, "RS256"
        self.sign = lambda content: self.key.sign(content, padding.PKCS1v15(), hashes.SHA256())

    def authorize(self, address):
        """Where the browser is sent once the user has logged in."""
        assert address.startswith(f"{self.issuer}/authorize?")
        asked, code = dict(parse_qsl(urlsplit(address).query)), secrets.token_hex(8)
        assert (asked["client_id"], asked["response_type"]) == (CLIENT_ID, "code")
        assert asked["code_challenge_method"] == "S256"
        self._grants[code] = asked
        return f"{asked['redirect_uri']}?{urlencode({'code': code, 'state': asked['state']})}"

    def answer(self, name, form, authorization):
        if name in self.broken:
            return self.broken[name]()
        if name == "token":
            return self._token(form, authorization)
        if name == "keys":
            modulus = encoded(self.key.public_key().public_numbers().n.to_bytes(256))
            return 200, {"keys": [{"kty": "RSA", "kid": "1", "n": modulus, "e": "AQAB"}]}
        return 200, {
            "issuer": self.issuer,
            "authorization_endpoint": f"{self.issuer}/authorize",
            "token_endpoint": f"{self.issuer}/token",
            "jwks_uri": f"{self.issuer}/keys",
            "id_token_signing_alg_values_supported": ["RS256", "HS256", "none"],
        } | self.metadata

    def _token(self, form, authorization):
        if "token_endpoint_auth_methods_supported" in self.metadata:
            client = f"{form.get('client_id')}:{form.get('client_secret')}"
        else:
            client = base64.b64decode(authorization.removeprefix("Basic ")).decode()
        if client != f"{CLIENT_ID}:{CLIENT_SECRET}":
            return 401, {"error": "invalid_client"}
        asked = self._grants.pop(form.get("code"), {})
        proof = encoded(hashlib.sha256(form.get("code_verifier", "").encode()).digest())
        if (asked.get("code_challenge"), asked.get("redirect_uri")) != (proof, form["redirect_uri"]):
            return 400, {"error": "invalid_grant"}
        tokens = {
            "access_token": "unused",
            "token_type": "Bearer",
            "id_token": self._id_token(asked["nonce"]),
        }
        return 200, _given(tokens | self.tokens)

    def _id_token(self, nonce):
        now = int(time.time())
        claims = {"iss": self.issuer, "aud": CLIENT_ID, "iat": now, "exp": now + 300, "nonce": nonce}
        claims |= {"sub": "f81d4fae", "preferred_username": "olena"} | self.claims
        parts = ({"alg": self.algorithm, "kid": "1"}, _given(claims))
        content = ".".join(encoded(json.dumps(part).encode()) for part in parts)
        return f"{content}.{encoded(self.sign(content.encode()))}"


def _given(fields):
    return {name: value for name, value in fields.items() if value is not None}


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        form = dict(parse_qsl(self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()))
        name = self.path.rpartition("/")[2]
        if answer := self.server.provider.answer(name, form, self.headers.get("Authorization", "")):
            status, body = answer
            self.send_response(status)
            self.end_headers()
            self.wfile.write(body if isinstance(body, bytes) else json.dumps(body).encode())

    do_POST = do_GET

    def log_message(self, *arguments):
        pass


def _certify(key, folder):
    """A certificate that is its own authority."""
    name, now = x509.Name.from_rfc4514_string("CN=test"), datetime.now(UTC)
    certificate = (
        x509.CertificateBuilder(name, name, key.public_key(), 1, now - timedelta(1), now + timedelta(1))
        .add_extension(
            x509.SubjectAlternativeName([x509.IPAddress(ipaddress.ip_address("127.0.0.1"))]), False
        )
        .add_extension(x509.BasicConstraints(ca=True, path_length=None), True)
        .sign(key, hashes.SHA256())
    )
    pem = serialization.Encoding.PEM
    (folder / "ca.pem").write_bytes(certificate.public_bytes(pem))
    (folder / "key.pem").write_bytes(
        key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    )
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(folder / "ca.pem", folder / "key.pem")
    return context


@contextmanager
def running_provider(folder):
    key = rsa.generate_private_key(65537, 2048)
    with HTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.socket = _certify(key, folder).wrap_socket(server.socket, server_side=True)
        issuer = f"https://127.0.0.1:{server.server_port}/realms/plant"
        server.provider = Provider(issuer, key, str(folder / "ca.pem"))
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        yield server.provider
        server.shutdown()
