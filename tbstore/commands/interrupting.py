"""Stop in good order at Ctrl-C, SIGTERM or SIGHUP, with a message and the status 128 + the signal's number.

Each raises an exception, so that transactions are rolled back, and drafts and workers removed, on the way out.
"""

import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from types import FrameType

from tbstore.commands.output import say

_MESSAGES = {signal.SIGINT: "interrupted", signal.SIGTERM: "stopped by SIGTERM", signal.SIGHUP: "stopped by SIGHUP"}
_SIGNAL_STATUS = 128
_CLEANUP_SECONDS = 2.0  # `timeout` and a closing terminal send their signal twice, which must not cut the cleanup short


class _Terminated(SystemExit):
    """No KeyboardInterrupt, which the prompt and the server would deal with themselves."""


@contextmanager
def stopping_at_signals() -> Iterator[None]:
    """A command that deals with Ctrl-C itself and then succeeds, as a server or a prompt does, is left to it."""
    was_pressed = False
    ended_by: int | None = None
    deaf_until = 0.0

    def press(*_: object) -> None:
        nonlocal was_pressed
        was_pressed = True
        raise KeyboardInterrupt

    def terminate(number: int, _: FrameType | None) -> None:
        nonlocal ended_by, deaf_until
        ended_by = ended_by or number
        if time.monotonic() >= deaf_until:
            deaf_until = time.monotonic() + _CLEANUP_SECONDS
            raise _Terminated(_SIGNAL_STATUS + ended_by)

    def hang_up(number: int, frame: FrameType | None) -> None:
        """Does what SIGTERM does now. The server has its own handler for that, which lets requests finish."""
        nonlocal ended_by
        ended_by = ended_by or number
        handler = signal.getsignal(signal.SIGTERM)
        (handler if callable(handler) else terminate)(signal.SIGTERM, frame)

    def unraisable(details: "sys.UnraisableHookArgs") -> None:
        nonlocal deaf_until
        if details.exc_type in (KeyboardInterrupt, _Terminated):  # it fell in a destructor, and would only be printed
            deaf_until = 0.0
            threading.Timer(0.01, signal.raise_signal, [ended_by or signal.SIGINT]).start()
        else:
            hook(details)

    hook = sys.unraisablehook
    with ExitStack() as stack:
        try:
            if threading.current_thread() is threading.main_thread():
                stack.callback(setattr, sys, "unraisablehook", hook)
                sys.unraisablehook = unraisable
                for number, handler in ((signal.SIGINT, press), (signal.SIGTERM, terminate), (signal.SIGHUP, hang_up)):
                    # One that is ignored, as under nohup, stays so.
                    if (before := signal.getsignal(number)) in (signal.SIG_DFL, signal.default_int_handler):
                        stack.callback(signal.signal, number, before)
                        signal.signal(number, handler)
            yield
        except BaseException as error:  # a library may have made any error of ours on the way
            status = (error.code or 0) if isinstance(error, SystemExit) else None
            is_ctrl_c = status == _SIGNAL_STATUS + signal.SIGINT or isinstance(error, KeyboardInterrupt)
            if not (ended_by or is_ctrl_c or (was_pressed and status != 0)):
                raise
            cause = signal.Signals(ended_by or signal.SIGINT)
            with suppress(OSError):  # the terminal may be gone
                say(_MESSAGES[cause])
            sys.exit(_SIGNAL_STATUS + cause)
