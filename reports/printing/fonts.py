"""This computer's fonts: whether they have Arial's widths, and every letter of the users' text."""

import os
import sys
import tempfile
import unicodedata
from collections.abc import Iterable
from functools import cache
from html import escape
from pathlib import Path

_SCRIPTS = {"CJK": "CJK", "HIRAGANA": "CJK", "KATAKANA": "CJK", "HANGUL": "CJK", "IDEOGRAPHIC": "CJK"}
_FOLDERS = ("/usr/share/fonts", "/usr/local/share/fonts", "~/.fonts", "~/.local/share/fonts")
_LIKE_ARIAL = ("arial.", "liberationsans-regular.", "arimo")


@cache
def _has_font(*starts: str) -> bool:
    """Whether a font file's name starts with one of these. Windows and macOS always have Arial."""
    if sys.platform in ("win32", "darwin"):
        return True
    names = (name for folder in _FOLDERS for _, _, files in os.walk(os.path.expanduser(folder)) for name in files)
    return any(name.lower().startswith(starts) for name in names)


def type_scale() -> float:
    """The factor on every size of type. DejaVu Sans, which stands in for Arial, is wider."""
    return 1.0 if _has_font(*_LIKE_ARIAL) else 0.87


@cache
def spare_configuration() -> "tempfile.TemporaryDirectory[str] | None":
    """A folder with a fonts.conf that adds Matplotlib's DejaVu, on a bare system that has none of our pages' fonts."""
    if _has_font(*_LIKE_ARIAL, "dejavusans."):
        return None
    import matplotlib

    folder = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
    places = (*_FOLDERS, str(Path(matplotlib.get_data_path(), "fonts", "ttf")))
    listed = "".join(f"<dir>{escape(place)}</dir>" for place in places) + f"<cachedir>{escape(folder.name)}</cachedir>"
    Path(folder.name, "fonts.conf").write_text(f"<fontconfig>{listed}</fontconfig>", encoding="utf-8")
    return folder


def missing_font_warning(texts: Iterable[str]) -> str | None:
    wanted = {
        letter for text in texts for letter in text if ord(letter) > 0x17F and unicodedata.category(letter)[0] in "LNSP"
    }
    if not wanted:
        return None
    from matplotlib import font_manager, ft2font

    for path in font_manager.findSystemFonts():
        try:
            font = ft2font.FT2Font(path)
        except (OSError, RuntimeError):
            continue
        wanted = {letter for letter in wanted if not font.get_char_index(ord(letter))}
        if not wanted:
            return None
    words = {unicodedata.name(letter, "").partition(" ")[0] if letter.isalpha() else "" for letter in wanted}
    fonts = sorted({f"Noto Sans {_SCRIPTS.get(word, word.title() or 'Symbols')}" for word in words})
    return (
        f"No installed font has {' '.join(sorted(wanted)[:8])}, so the PDFs show "
        f"boxes there. Install the font {' and '.join(fonts)}."
    )
