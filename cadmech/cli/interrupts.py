"""Ctrl-C, which ends a command with one line. This loads nothing slow, so that it is in place early."""

import atexit
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

INTERRUPTED = 130
_SOON = 0.05  # s


class Interrupts:
    """Notes a Ctrl-C as well as raising it, since libraries drop the exception or raise another for it."""

    def __init__(self) -> None:
        self._has_come = False

    @contextmanager
    def watched(self) -> Iterator[None]:
        is_main = threading.current_thread() is threading.main_thread()
        if not (is_main and signal.getsignal(signal.SIGINT) is signal.default_int_handler):
            yield  # Whoever started us has chosen to ignore or to handle it.
            return
        signal.signal(signal.SIGINT, self._raise)
        self._usual_hook, sys.unraisablehook = sys.unraisablehook, self._raise_again
        try:
            with self.unmasked():
                yield
        except KeyboardInterrupt:
            signal.signal(signal.SIGINT, signal.SIG_IGN)
            print("Stopped.", file=sys.stderr)
            sys.exit(INTERRUPTED)
        finally:
            atexit.register(signal.signal, signal.SIGINT, signal.SIG_IGN)  # Only tidying is left by then.
            sys.unraisablehook = self._usual_hook
            signal.signal(signal.SIGINT, signal.default_int_handler)

    @contextmanager
    def unmasked(self) -> Iterator[None]:
        """After a Ctrl-C, any error is only that."""
        try:
            yield
        except SystemExit as stop:  # Typer makes this of it, and says nothing.
            if stop.__context__ and isinstance(stop.__context__.__cause__, KeyboardInterrupt):
                raise KeyboardInterrupt from None
            raise
        except Exception:
            if self._has_come:
                raise KeyboardInterrupt from None
            raise

    def _raise(self, *_: object) -> None:
        self._has_come = True
        raise KeyboardInterrupt

    def _raise_again(self, dropped: Any) -> None:
        """Python drops an exception that is raised in a destructor or a callback."""
        if isinstance(dropped.exc_value, KeyboardInterrupt):
            timer = threading.Timer(_SOON, signal.raise_signal, [signal.SIGINT])
            timer.daemon = True
            timer.start()
        elif not self._has_come:  # After one, objects may be half made.
            self._usual_hook(dropped)
