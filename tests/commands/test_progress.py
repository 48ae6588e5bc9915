"""Progress shows on a terminal, and is gone when the command ends."""

import os
import pty
import sys
import time
from contextlib import contextmanager, suppress

import pytest

from tbstore.commands import progress
from tbstore.commands.output import say
from tbstore.store import opening

ERASE = "\r\x1b[K"


@pytest.fixture
def terminal(monkeypatch):
    """Standard error goes to a terminal. The function that is given waits until some text has been written there."""
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(progress, "DELAY", 0)
    monkeypatch.setattr(progress, "_INTERVAL", 0.01)
    monkeypatch.setattr(opening, "watch", progress.shown)

    @contextmanager
    def attached():
        reader, writer = pty.openpty()
        os.set_blocking(reader, False)
        screen = bytearray()

        def written(text):
            deadline = time.monotonic() + 20
            while text.encode() not in screen:
                assert time.monotonic() < deadline, screen
                with suppress(BlockingIOError):
                    screen.extend(os.read(reader, 4096))
                time.sleep(0.005)
            return screen.decode()

        with open(writer, "w") as stream, open(reader), monkeypatch.context() as patch:
            patch.setattr(sys, "stderr", stream)
            yield written

    return attached


def test_a_job_shows_how_far_it_is_and_makes_way_for_messages(store, terminal):
    with terminal() as written:
        with store._connect() as database:
            written("Working  0:0")
            database.progress("Comparing", 0.25)
            written("Comparing  [#####               ]  25%  0:")
            say("a note")
            assert f"{ERASE}a note" in written("a note")
            database.progress("Writing", 0.5)
            written("Writing")
        say("done")
        assert f"{ERASE}done" in written("done")


def test_quick_work_and_files_get_no_progress(store, terminal, monkeypatch, capsys):
    with store._connect():
        time.sleep(0.05)
    assert not capsys.readouterr().err
    monkeypatch.setattr(progress, "DELAY", 600)
    with terminal() as written:
        store.status()
        say("done")
        assert written("done").startswith("done")
