from instrument.conftest import _running, remote  # noqa: F401
