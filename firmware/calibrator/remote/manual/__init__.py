"""The subsystems that need the manual instrument."""

from calibrator.remote.manual import field, measuring, sourcing, upkeep

COMMANDS = measuring.COMMANDS + sourcing.COMMANDS + upkeep.COMMANDS + field.COMMANDS
