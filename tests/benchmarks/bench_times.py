"""Estimates a Pico's times from the unix port's CPU time, imports, collections, erases and sleep."""

import argparse
import functools
from bisect import bisect_right
from pathlib import Path

from pico_time.costs import Work
from pico_time.recording import firmware_of
from pico_time.replaying import Timeline
from pico_time.rows import ROWS

HEADING = (
    f"{'Estimates for a Pico, in s':<49}{'least':>8}{'most':>9}{'target':>7}{'':7}"
    f"{'CPU':>9}{'imports':>8}{'collections':>14}{'erases':>7}{'asleep':>7}"
)
LEGEND = "The parts are of the longest wait. In brackets are the automatic ones among the collections."


def arguments():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"all, or some of: {' '.join(ROWS)}")
    parser.add_argument("--checkout", default=Path(__file__).parents[2], help="whose firmware is measured")
    # The replay needs room of its own beside the largest task.
    parser.add_argument("--heap", type=int, default=336, metavar="KIB")
    parser.add_argument("--replays", type=int, default=7, help="of each session, of which the least counts")
    parser.add_argument("--each", type=int, default=0, metavar="N", help="also show a row's N longest waits")
    parser.add_argument(
        "--release",
        action="store_true",
        help="compare with release 0.1 on the emulator, not with the targets",
    )
    given = parser.parse_args()
    if unknown := set(given.rows) - set(ROWS):
        parser.error(f"no such row: {' '.join(sorted(unknown))}")
    return given


def parts(work):
    collections = f"{work.collections} ({work.automatic})"
    return f"{work.cpu_s:9.3f}{work.imports:8}{collections:>14}{work.erases:7}{work.asleep_s:7.3f}"


def described(wait, recording):
    pictures = recording.pictures
    shown = pictures[bisect_right(pictures, wait.end, key=lambda picture: picture.at) - 1].text
    return f"{wait.what}, ending at: {' '.join(shown.heading.split())} | {shown.body[:30]}"


def report(name, timelines, given):
    row = ROWS[name]
    found = [
        (timeline.work(wait.start, wait.end) + Work(asleep_s=wait.unnoticed_s), wait, timeline.recording)
        for timeline in timelines
        for wait in row.waits(timeline.recording)
    ]
    found.sort(key=lambda one: -one[0].seconds)
    most, least = found[0][0], found[-1][0]
    if not given.release:
        verdict = f"{row.target_s:7g}{'' if most.seconds <= row.target_s else 'MISSED':>7}"
    elif row.release_s:
        verdict = f"{row.release_s[1]:7g}{'×' + format(most.seconds / row.release_s[1], '.2f'):>7}"
    else:
        verdict = " " * 14
    print(
        f"{name:<12}{row.title:<37}{least.seconds:8.2f}{most.seconds:9.3f}{verdict}{parts(most)}", flush=True
    )
    for work, wait, recording in found[: given.each]:
        print(f"{'':57}{work.seconds:9.3f}{'':14}{parts(work)}  {described(wait, recording)}")


def main():
    given = arguments()
    firmware = firmware_of(given.checkout)
    timeline = functools.cache(lambda session: Timeline(session(firmware), given.heap, given.replays))
    print(HEADING.replace(" target       ", "  known ratio ") if given.release else HEADING)
    for name in given.rows or ROWS:
        report(name, [timeline(session) for session in ROWS[name].sessions], given)
    print(LEGEND)


if __name__ == "__main__":
    main()
