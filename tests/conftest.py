import signal

import pytest


@pytest.fixture(autouse=True)
def _ctrl_c_raises():
    """A job in the background starts with it ignored, and so would the commands that tests start."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)
