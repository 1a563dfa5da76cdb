"""The virtual clock. It moves only when the firmware waits or uses a bus."""


class Clock:
    def __init__(self) -> None:
        self.microseconds = 0

    @property
    def seconds(self) -> float:
        return self.microseconds / 1e6
