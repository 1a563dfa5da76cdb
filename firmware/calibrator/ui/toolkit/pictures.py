"""The wiring picture under an instruction.

data/pictures.bin: a line with the layers' names, then for each layer three rows of pixels.
"""

from calibrator import const, data_path

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.ui.toolkit.screen import Screen

TEXT_ROWS = const(4)
ROWS = const(3)
_ROW_BYTES = const(480)


def draw(screen: "Screen", layers: tuple[str, ...]) -> None:
    with open(data_path("pictures.bin"), "rb") as file:
        names = file.readline()
        places = [names.split().index(layer.encode()) for layer in layers]
        for row in range(ROWS):
            screen.begin(1 + TEXT_ROWS + row)
            for place in places:
                file.seek(len(names) + (place * ROWS + row) * _ROW_BYTES)
                screen.frame.blit((file.read(_ROW_BYTES), 240, 16, 0), 0, 0, 0)
            screen.send(1 + TEXT_ROWS + row)
