"""A laboratory's images, checked and brought into one form."""

import io
import warnings

from fieldcal._errors import FieldcalError

LARGEST_IMAGE = 2 * 1024 * 1024
_MOST_PIXELS = 16_000_000
# Over 350 dots an inch in print. Even as noise with transparency, this stays within LARGEST_IMAGE.
_KEPT_SIZE = (1000, 500)


def checked_png(data: bytes, source: object) -> bytes:
    """Upright, no larger than print needs, and without the camera's notes."""
    from PIL import Image, ImageOps

    if len(data) > LARGEST_IMAGE:
        raise FieldcalError(f"{source}: larger than the limit of {LARGEST_IMAGE // 1024} KiB")
    too_many = FieldcalError(f"{source}: has more than {_MOST_PIXELS // 1_000_000} million pixels")
    try:
        with warnings.catch_warnings(action="ignore"):
            opened = Image.open(io.BytesIO(data), formats=("PNG", "JPEG"))
            if opened.width * opened.height > _MOST_PIXELS:
                raise too_many
            image = ImageOps.exif_transpose(opened)
            if image.mode == "I;16":
                # A plain conversion would turn all but black into white.
                image = image.point(lambda value: value / 257)
            image = image.convert("RGBA" if image.has_transparency_data else "RGB")
    except Image.DecompressionBombError as error:
        raise too_many from error
    except (OSError, ValueError, SyntaxError) as error:
        raise FieldcalError(f"{source}: not a PNG or JPEG image, or damaged") from error
    image.thumbnail(_KEPT_SIZE)
    image.info.clear()
    output = io.BytesIO()
    image.save(output, "PNG")
    return output.getvalue()
