"""Who may reach the server, and under which name.

Tokens are kept as hashes, in a file of their own, so that neither SQL nor a copy of the store gives them away.
"""

import hashlib
import hmac
import ipaddress
import json
import os
import secrets
import socket
from collections.abc import Iterable
from pathlib import Path
from urllib.parse import urlsplit

from tbstore.errors import Error, InputError, NotFoundError
from tbstore.store.annotators import check_author


def checked_name(name: str) -> str:
    name = name.strip()
    if not name or len(name) > 100 or not name.isprintable():
        raise Error("a name has from 1 to 100 printable characters")
    check_author(name)
    return name


class Tokens:
    """The file is read at each use, so that a change holds at once."""

    def __init__(self, store: Path) -> None:
        self.path = store.with_name(f"{store.name}.tokens")

    def issue(self, name: str) -> str:
        """A new token, in place of any that the annotator had."""
        token = secrets.token_urlsafe(24)
        self._write(self.read() | {checked_name(name): _hash(token)})
        return token

    def revoke(self, name: str) -> None:
        hashes = self.read()
        if not hashes.pop(name, None):
            raise NotFoundError(f"{name} has no token in {self.path}")
        self._write(hashes)

    def owner(self, token: str) -> str | None:
        given = _hash(token).encode()
        return next((name for name, known in self.read().items() if hmac.compare_digest(known.encode(), given)), None)

    def read(self) -> dict[str, str]:
        try:
            found = json.loads(self.path.read_bytes())
        except FileNotFoundError:
            return {}
        except ValueError:
            found = None
        if not isinstance(found, dict) or not all(isinstance(value, str) for value in found.values()):
            raise InputError(self.path, "it is not a file of tokens; remove it, and issue them again")
        return found

    def _write(self, hashes: dict[str, str]) -> None:
        draft = self.path.with_name(f".{self.path.name}.{os.getpid()}.new")
        with open(draft, "w", encoding="utf-8", opener=lambda path, flags: os.open(path, flags, 0o600)) as stream:
            json.dump(hashes, stream, indent=1)
        draft.replace(self.path)


class Access:
    def __init__(self, store: Path, host: str = "127.0.0.1", names: Iterable[str] = (), tokens: bool = False) -> None:
        """`names` are further host names that the server goes by, such as a proxy's."""
        self._names = {name.lower() for name in (host, *names)}
        self._is_local = all(map(_is_loopback, self._names))
        if not self._is_local:
            self._names.add(own := socket.gethostname().lower())
            self._names.add(own.partition(".")[0])
        self.tokens = Tokens(store) if tokens or not self._is_local else None
        if self.tokens and not self.tokens.read():
            raise Error("here each annotator needs a token, and nobody has one; make them with 'tbstore token NAME'")

    def refusal(self, host: str, origin: str | None) -> str | None:
        """Another site can point a name of its own at this server, but not an address."""
        try:
            name, source = urlsplit(f"//{host}").hostname or "", urlsplit(origin or "").netloc
        except ValueError:
            return "the Host or Origin is malformed"
        if not (name in self._names or _is_loopback(name) or (not self._is_local and _address(name))):
            return f"this server does not go by the name {name!r}; see 'tbstore serve --allow-host'"
        if origin is not None and source.lower() != host.lower():
            return "requests from other sites are refused"
        return None

    def annotator(self, credential: str) -> str | None:
        """`credential` is a token, or where none is needed, a name."""
        if self.tokens:
            return self.tokens.owner(credential)
        try:
            return checked_name(credential)
        except Error:
            return None


def _hash(token: str) -> str:
    return hashlib.sha256(token.strip().encode()).hexdigest()


def _address(name: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(name)
    except ValueError:
        return None


def _is_loopback(name: str) -> bool:
    address = _address(name)
    return address.is_loopback if address else name == "localhost"
