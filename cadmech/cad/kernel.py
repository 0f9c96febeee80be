"""The CAD kernel's state, which belongs to the whole process, while it reads or writes a file."""

from collections.abc import Iterator
from contextlib import contextmanager

from OCP.Interface import Interface_Static
from OCP.Message import Message

_SETTINGS = {"xstep.cascade.unit": "MM", "write.step.unit": "MM", "write.surfacecurve.mode": "Off"}


@contextmanager
def own_settings() -> Iterator[None]:
    """Other code may have changed them, and must find them as it left them."""
    before = {key: Interface_Static.CVal_s(key) for key in _SETTINGS}
    for key, value in _SETTINGS.items():
        Interface_Static.SetCVal_s(key, value)
    try:
        yield
    finally:
        for key, value in before.items():
            Interface_Static.SetCVal_s(key, value)


@contextmanager
def quiet() -> Iterator[None]:
    """Keeps the kernel's statistics and complaints off standard output."""
    messenger = Message.DefaultMessenger_s()
    printers = list(messenger.Printers())
    for printer in printers:
        messenger.RemovePrinter(printer)
    try:
        yield
    finally:
        for printer in printers:
            messenger.AddPrinter(printer)
