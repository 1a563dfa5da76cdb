"""Runs at every start and soft reset. The DACs keep their output through a reset, so switch them off."""

from board import Board

import packed

Board().start_watchdog()
packed.mount()

from calibrator.instrument.outputs import Outputs  # noqa: E402  (it is in the pack)

Outputs(Board()).off()
