"""The Pico's 1,408 KiB of NOR flash that hold its file system."""

BLOCK_BYTES = 4096
BLOCKS = 352


class Flash:
    def __init__(self, image: bytes | None = None) -> None:
        self.image = bytearray(image or b"\xff" * (BLOCKS * BLOCK_BYTES))
        # How often the PC has had the image open, to change it behind the firmware's back.
        self.edits = 0

    def read(self, address: int, size: int) -> bytes:
        return bytes(self.image[address : address + size])

    def program(self, address: int, data: bytes) -> None:
        """Programming can only clear bits."""
        merged = int.from_bytes(self.read(address, len(data))) & int.from_bytes(data)
        self.image[address : address + len(data)] = merged.to_bytes(len(data))

    def erase(self, address: int) -> None:
        self.image[address : address + BLOCK_BYTES] = b"\xff" * BLOCK_BYTES
