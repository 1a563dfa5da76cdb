"""Starts the application."""

import gc

from board import Board

from calibrator.instrument.outputs import Outputs
from calibrator.ui.logo import display_with_logo
from packed import pack

# So that the core comes to lie close together, and not among the garbage of its imports.
gc.threshold(gc.mem_free() // 8)  # type: ignore[attr-defined]
board = Board()
outputs = Outputs(board)
try:
    display = display_with_logo(board)
    # Only now, since loading it takes a Pico over a second.
    pack.load("calibrator.application")
    from calibrator import application, features

    features.import_with(pack.load)
    application.run(board, outputs, display)
finally:
    # Sure to run after Ctrl-C or a crash.
    outputs.off()
    board.check_in(False)
