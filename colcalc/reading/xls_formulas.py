"""Which sheets a formula of an Excel 97 workbook reads, from its tokens. See Microsoft's [MS-XLS], 2.5.198."""

import struct
from collections.abc import Sequence

_TEXT, _ATTRIBUTE, _FUNCTION, _FUNCTION_OF_SEVERAL, _NAME = 0x17, 0x19, 0x21, 0x22, 0x23
_ON_THIS_SHEET = {0x24: 4, 0x25: 8, 0x2C: 4, 0x2D: 8}  # each with the bytes that follow it
_ON_ANY_SHEET = {0x3A: 6, 0x3B: 10}
_SIZES = dict.fromkeys(range(0x03, 0x17), 0) | {0x1C: 1, 0x1D: 1, 0x1E: 2, 0x1F: 8, 0x20: 7, 0x21: 2, 0x22: 3}
_SIZES |= _ON_THIS_SHEET | _ON_ANY_SHEET | {_TEXT: 2, _ATTRIBUTE: 3, _NAME: 4}
_INDIRECT, _MACRO = 148, 255


def sheets_read(
    tokens: bytes, own: str, links: Sequence[Sequence[str]], names: Sequence[bytes] = ()
) -> set[str] | None:
    """The sheets, or None if it may read any.

    `links` has the sheets behind each number in a reference, and `names` the tokens of each defined name.
    """
    sheets, at = set[str](), 0
    try:
        while at < len(tokens):
            kind = tokens[at] if tokens[at] < 0x20 else tokens[at] & 0x1F | 0x20  # whatever its class
            start, at = at + 1, at + 1 + _SIZES[kind]
            if kind == _TEXT:
                at += tokens[start] * (2 if tokens[start + 1] & 1 else 1)
            elif kind == _ATTRIBUTE and tokens[start] & 4:  # the jumps of CHOOSE
                at += 2 * struct.unpack_from("<H", tokens, start + 1)[0] + 2
            elif kind in (_FUNCTION, _FUNCTION_OF_SEVERAL):
                if struct.unpack_from("<H", tokens, at - 2)[0] in (_INDIRECT, _MACRO):
                    return None
            elif kind == _NAME:
                named = names[struct.unpack_from("<I", tokens, start)[0] - 1]
                if not named or (behind := sheets_read(named, own, links)) is None:
                    return None
                sheets |= behind
            elif kind in _ON_THIS_SHEET:
                sheets.add(own)
            elif kind in _ON_ANY_SHEET:
                sheets.update(links[struct.unpack_from("<H", tokens, start)[0]])
    except (LookupError, struct.error):  # a name within a name, or some other token that is not followed
        return None
    return sheets
