"""The subsystems that need the manual instrument."""

from calibrator.remote.manual import measuring, sourcing, upkeep

COMMANDS = measuring.COMMANDS + sourcing.COMMANDS + upkeep.COMMANDS
