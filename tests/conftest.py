import json
import signal

import pytest


def pytest_configure():
    """A shell's background job ignores Ctrl-C, and so would the commands that tests stop."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def write(tmp_path):
    """Write text, bytes or JSON data to a file of the test's own, and return its path."""

    def write(content, name="input"):
        if not isinstance(content, str | bytes):
            content = json.dumps(content)
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write
