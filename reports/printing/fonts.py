"""Whether this computer has a font for every letter of the users' text."""

import unicodedata
from collections.abc import Iterable

_SCRIPTS = {"CJK": "CJK", "HIRAGANA": "CJK", "KATAKANA": "CJK", "HANGUL": "CJK", "IDEOGRAPHIC": "CJK"}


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
