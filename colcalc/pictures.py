"""A logo or a sketch, read from its file."""

import io
from pathlib import Path
from xml.etree import ElementTree

from calc.errors import InputError
from reports.figures.style import data_uri

LOGO, SKETCH = "logo", "sketch"
_LONGEST_SIDE = {LOGO: 500, SKETCH: 1600}  # pixels: some 400 to the inch, as they are printed
_MOST_BYTES = 20_000_000


def read_picture(path: Path, kind: str) -> str:
    """A picture as a data URI, with no more pixels than the page can show."""
    try:
        if not path.is_file() or path.stat().st_size > _MOST_BYTES:
            raise InputError(f"The {kind} {path} is missing, or over 20 MB. Check the path and the file.")
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"The {kind} {path} cannot be read: {error.strerror}.") from None
    try:
        if content.startswith((b"\x89PNG", b"\xff\xd8\xff")):
            return _scaled_down(content, _LONGEST_SIDE[kind])
        if ElementTree.fromstring(content).tag == "{http://www.w3.org/2000/svg}svg":
            return data_uri(content, "image/svg+xml")
    except Exception:  # each decoder has errors of its own
        pass
    raise InputError(f"The {kind} {path} is damaged, or is not a PNG, JPEG or SVG picture. Save it as one.")


def _scaled_down(content: bytes, side: int) -> str:
    from PIL import Image, ImageOps

    with Image.open(io.BytesIO(content)) as opened:
        is_png = opened.format == "PNG"
        picture = ImageOps.exif_transpose(opened).convert("RGBA" if opened.has_transparency_data else "RGB")
    picture.thumbnail((side, side))
    picture.save(smaller := io.BytesIO(), "PNG" if is_png else "JPEG", quality=90)
    return data_uri(smaller.getvalue(), "image/png" if is_png else "image/jpeg")
