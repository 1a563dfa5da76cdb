"""Runs at every start and soft reset. The DACs keep their output through a reset, so switch them off."""

import packed

try:
    # First, since a board file of firmware 0.1.0 imports from the pack.
    packed.mount()
finally:
    from board import Board

    Board().start_watchdog()

from calibrator.instrument.outputs import Outputs

Outputs(Board()).off()
