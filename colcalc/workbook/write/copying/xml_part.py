"""An XML file that can be edited, and written back with the bytes of every element that was not touched.

ElementTree would rename the namespace prefixes and drop the unused ones, and Excel refuses such a file.
"""

import re
from collections.abc import Iterator, Mapping
from xml.parsers import expat
from xml.sax.saxutils import escape, quoteattr

_START_TAG = re.compile(rb"""<(?:[^>"']|"[^"]*"|'[^']*')*>""")


class Element:
    """An element. It is found by its name without the prefix, and changed only through its methods."""

    __slots__ = ("attributes", "children", "close", "is_changed", "parent", "start", "tag", "text")

    def __init__(self, tag: str, attributes: dict[str, str], parent: "Element | None", start: int = -1) -> None:
        self.tag, self.attributes, self.parent, self.text = tag, attributes, parent, ""
        self.children: list[Element] = []
        self.start, self.close, self.is_changed = start, start, start < 0

    @property
    def name(self) -> str:
        return self.tag.rpartition(":")[2]

    def get(self, attribute: str, default: str = "") -> str:
        return self.attributes.get(attribute, default)

    def is_on(self, attribute: str) -> bool:
        return self.get(attribute) in ("1", "true")

    def all(self, name: str, *below: str) -> Iterator["Element"]:
        """The children of a name; or with further names, their descendants down that path."""
        for child in self.children:
            if child.name == name:
                yield from child.all(*below) if below else (child,)

    def find(self, name: str, *below: str) -> "Element | None":
        return next(self.all(name, *below), None)

    def set(self, **attributes: object) -> None:
        """Sets attributes. None takes one away."""
        merged = self.attributes | attributes
        given = {name: str(value) for name, value in merged.items() if value is not None}
        if given != self.attributes:
            self.attributes = given
            self._touch()

    def write(self, text: str) -> None:
        self.text = text
        self._touch()

    def add(self, name: str, attributes: Mapping[str, object] | None = None, at: int | None = None) -> "Element":
        """A new child, in this element's namespace. It goes last unless `at` says otherwise."""
        given = {key: str(value) for key, value in (attributes or {}).items()}
        child = Element(self.tag.removesuffix(self.name) + name, given, self)
        self.children.insert(len(self.children) if at is None else at, child)
        self._touch()
        return child

    def add_copy(self, other: "Element", at: int | None = None) -> "Element":
        child = self.add(other.name, other.attributes, at)
        child.tag, child.text = other.tag, other.text
        for each in other.children:
            child.add_copy(each)
        return child

    def remove(self, *children: "Element") -> None:
        if children:
            self.children = [child for child in self.children if child not in children]
            self._touch()

    def _touch(self) -> None:
        element: Element | None = self
        while element:
            element.is_changed, element = True, element.parent


class XmlPart:
    def __init__(self, content: bytes) -> None:
        self._content, parser = content, expat.ParserCreate()
        path = [Element("", {}, None)]

        def start(tag: str, attributes: dict[str, str]) -> None:
            path.append(Element(tag, attributes, path[-1], parser.CurrentByteIndex))
            path[-2].children.append(path[-1])

        def end(tag: str) -> None:
            path.pop().close = parser.CurrentByteIndex

        def text(data: str) -> None:
            path[-1].text += data

        parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text
        parser.buffer_text = True
        parser.Parse(content, True)
        self.root = path[0].children[0]

    def content(self) -> bytes:
        if not self.root.is_changed:
            return self._content
        return self._content[: self.root.start] + self._bytes(self.root)

    def _bytes(self, element: Element) -> bytes:
        if not element.is_changed:
            tag = _START_TAG.match(self._content, element.start)
            assert tag
            if tag[0].endswith(b"/>"):
                return tag[0]
            return self._content[element.start : self._content.index(b">", element.close) + 1]
        head = element.tag + "".join(f" {name}={quoteattr(value)}" for name, value in element.attributes.items())
        inside = b"".join(map(self._bytes, element.children)) or _encoded(escape(element.text))
        if not inside:
            return _encoded(f"<{head}/>")
        return _encoded(f"<{head}>") + inside + _encoded(f"</{element.tag}>")


def _encoded(text: str) -> bytes:
    return text.encode("ascii", "xmlcharrefreplace")  # right in any encoding that the file is likely to declare
