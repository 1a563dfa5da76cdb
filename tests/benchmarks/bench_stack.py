"""Estimates the deepest stack on a Pico, with a PC's command at the worst moment and the timer on top.

The unix port's stack in use is counted in plain calls. Two costs turn that into a Pico's bytes. They are set
by release 0.1 on an emulated RP2040, which `--checkout ... --state-only home transmitter` measures here:

    home screen                          22.4 calls here    5,632 bytes there
    a run                                27.3               7,028
    a run, a PC polling, and the timer   28.4 and timer     8,160
"""

import argparse
from pathlib import Path

from pico_stack.noting import noting_firmware, noting_stand_ins
from pico_stack.sessions import SESSIONS

STACK_BYTES = 8192
TARGET_PERCENT = 80
# From the run, since the home screen gives less.
CALL_BYTES = 258
# The watchdog's callback: all that the third figure has beyond its calls.
TIMER_BYTES = 838
AFTER_NEED_STACK = ("instrument.read", "measuring._configure", "sourcing._set_function", "sourcing._sweep")


def arguments():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument(
        "sessions", nargs="*", metavar="SESSION", help=f"all, or some of: {' '.join(SESSIONS)}"
    )
    parser.add_argument("--checkout", default=Path(__file__).parents[2], help="whose firmware is measured")
    parser.add_argument("--paths", type=int, default=3, metavar="N", help="show the N deepest paths")
    parser.add_argument("--state-only", action="store_true", help="the PC only asks for the state of a run")
    given = parser.parse_args()
    if unknown := set(given.sessions) - set(SESSIONS):
        parser.error(f"no such session: {' '.join(sorted(unknown))}")
    return given


def on_a_pico(calls, timer_bytes=TIMER_BYTES):
    return round(calls * CALL_BYTES + timer_bytes)


def paths(noted, commands):
    """Depths with their paths: the firmware's own, and each poll with the deepest command on top."""
    own = [(calls, path) for kind, calls, path in noted if kind == "own"]
    polled = []
    for kind, calls, path in noted:
        kind = "poll form" if kind == "poll manual" and "fields.edit" in path else kind
        if kind.startswith("poll") and (command := commands.get(kind.replace("poll", "command"))):
            polled.append((calls + command[0], f"{path} + {command[1]}"))
    return own, polled


def main():
    given = arguments()
    firmware = noting_firmware(given.checkout)
    names = dict.fromkeys(([] if given.state_only else ["commands"]) + (given.sessions or list(SESSIONS)))
    commands, found = {}, set()
    print(f"{'Estimates for a Pico, in bytes':<31}{'alone':>7}{'with a PC':>11}{'and the timer':>15}")
    with noting_stand_ins():
        for name in names:
            noted = SESSIONS[name](firmware)
            for kind, calls, path in noted:
                if kind.startswith("command"):
                    commands[kind] = max(commands.get(kind, ()), (calls, path))
                # Under the task's form, these are left to the outer loop.
                if kind == "command manual" and not any(place in path for place in AFTER_NEED_STACK):
                    commands["command form"] = max(commands.get("command form", ()), (calls, path))
            own, polled = paths(noted, commands)
            found.update(own + polled)
            alone, most = max(own)[0], max(own + polled)[0]
            percent = 100 * on_a_pico(most) / STACK_BYTES
            verdict = f"{percent:6.1f} %" + f"  MISSED: the target is {TARGET_PERCENT} %" * (
                percent >= TARGET_PERCENT
            )
            figures = f"{on_a_pico(alone, 0):7}{on_a_pico(most, 0):11}{on_a_pico(most):15}"
            print(f"{name:<31}{figures}{verdict}", flush=True)
    for calls, path in sorted(found, reverse=True)[: given.paths]:
        print(f"\n{on_a_pico(calls)} bytes, {calls:.1f} calls and the timer: {path}")


if __name__ == "__main__":
    main()
