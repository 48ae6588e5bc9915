"""End with a message and status 130 after Ctrl-C, whatever error a library has made of it on the way."""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from tbstore.commands.output import say

_INTERRUPTED = 128 + signal.SIGINT


@contextmanager
def reporting_ctrl_c() -> Iterator[None]:
    """A command that deals with Ctrl-C itself and then succeeds, as a server or a prompt does, is left to it."""
    was_pressed = False

    def press(*_: object) -> None:
        nonlocal was_pressed
        was_pressed = True
        raise KeyboardInterrupt

    def unraisable(details: "sys.UnraisableHookArgs") -> None:
        if details.exc_type is KeyboardInterrupt:  # it fell in a destructor, and Python would only print it
            threading.Timer(0.01, signal.raise_signal, [signal.SIGINT]).start()
        else:
            hook(details)

    is_main = threading.current_thread() is threading.main_thread()
    is_ours = is_main and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    hook = sys.unraisablehook
    try:
        if is_ours:
            signal.signal(signal.SIGINT, press)
            sys.unraisablehook = unraisable
        yield
    except BaseException as error:
        status = (error.code or 0) if isinstance(error, SystemExit) else None
        if status == _INTERRUPTED or isinstance(error, KeyboardInterrupt) or (was_pressed and status != 0):
            say("interrupted")
            sys.exit(_INTERRUPTED)
        raise
    finally:
        if is_ours:
            signal.signal(signal.SIGINT, signal.default_int_handler)
            sys.unraisablehook = hook
