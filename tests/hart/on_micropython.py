"""Runs on MicroPython: the whole master against a UART that answers from a table, and the heap it takes."""

import gc
import json

import micropython

import calibrator.errors
import calibrator.numeric.text


class Loop:
    """The UART, its pins and the clock. A reply is waiting as soon as its request is written."""

    def __init__(self, replies):
        self.replies = {int(command): bytes.fromhex(reply) for command, reply in replies.items()}
        self.reply = b""
        self.position = 0
        self.now = 0x3FFFFFFF - 1000

    def write(self, request):
        start = 0
        while request[start] == 0xFF:
            start += 1
        self.reply, self.position = self.replies[request[start + (6 if request[start] & 0x80 else 2)]], 0
        return len(request)

    def readinto(self, buffer):
        if self.position == len(self.reply):
            return None
        buffer[0] = self.reply[self.position]
        self.position += 1
        return 1

    def txdone(self):
        return True

    def pin(self, level=0):
        return 0

    def ticks_ms(self):
        return self.now

    def sleep_ms(self, duration):
        self.now = self.now + duration if self.now <= 0x3FFFFFFF - duration else 0


def used():
    gc.collect()
    return gc.mem_alloc()


def connect(loop):
    from calibrator.drivers.ad5700 import AD5700
    from calibrator.hart.device import Master
    from calibrator.hart.link import Link

    return Master(Link(AD5700(loop, loop.pin, loop.pin)), loop, loop.pin)


def read_with_heap_locked(device):
    micropython.heap_lock()
    try:
        celsius = device.read_celsius()
        current = device.read_current()
    finally:
        micropython.heap_unlock()
    return celsius, current


def use_the_rest(master, device):
    from calibrator.hart import HartError, discovery, settings, trims
    from calibrator.language import say

    results = [settings.read_range_celsius(device), settings.write_damping(device, "0.5"), device.warning]
    results.append(next(discovery.scan(master))[1].revision)
    try:
        trims.trim_output(device, lambda: calibrator.numeric.text.parse("4.1"))
    except HartError as error:
        results += [str(error), say("zh", error)]
    return results


def main(replies):
    loop = Loop(replies)
    before = used()
    master = connect(loop)
    device = master.identify()
    readings = read_with_heap_locked(device)
    resident = used() - before
    print(json.dumps({"readings": readings, "resident": resident, "rest": use_the_rest(master, device)}))
