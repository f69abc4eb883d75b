"""A clause's lines as HTML. Fractions, roots and subscripts are styled text, so a PDF can be searched."""

import re
from dataclasses import dataclass
from html import unescape

from markupsafe import Markup, escape

from calc.inputs.names import Verbatim
from calc.units import UnitSystem
from codes.formulas.expressions import Constant, Inequality, Operation, Symbol, Term
from codes.formulas.workings import Line
from reports.text.numbers import MINUS, measured, ratio

_SUBSCRIPT = re.compile(r"_([A-Za-z0-9φ′]+(?:,[A-Za-z0-9]+)*)")
_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_WIDEST_FRACTION = 56  # characters; a longer one is set on a line, so that it can wrap
_LINE = 70  # characters that fit the width of a sheet's calculation
_LEADS = {"numbers": ("", "=\u00a0"), "since": ("as ", "\u2002as "), "compared": ("\u2002→\u2002",) * 2}  # first, later


def prose(text: str) -> Markup:
    """Our own text as HTML, in which `_` starts a subscript. A user's text must come as `Verbatim`."""
    if isinstance(text, Verbatim):
        return escape(text)
    return Markup(_SUBSCRIPT.sub(r"<sub>\1</sub>", str(escape(text))))


def plain_prose(text: str) -> str:
    return str(text) if isinstance(text, Verbatim) else _SUBSCRIPT.sub(r"\1", text)


@dataclass(frozen=True)
class _Markup:
    """A term as HTML, with how tightly it binds, which decides its brackets."""

    html: str
    binding: int
    tall: bool = False

    @property
    def text(self) -> str:
        return re.sub("<[^>]*>", "", self.html)

    def bracketed(self, left: str = "(", right: str = ")") -> "_Markup":
        if self.tall:
            left, right = (f'<span class="tall">{sign}</span>' for sign in (left, right))
        return _Markup(left + self.html + right, _ATOM, self.tall)

    def at_least(self, binding: int) -> "_Markup":
        return self if self.binding >= binding else self.bracketed()


@dataclass(frozen=True)
class _TermWriter:
    """Writes a term with its symbols, or, given `units`, with its numbers."""

    units: UnitSystem | None = None
    digits: int = 4

    def write(self, term: Term, inline: bool = False) -> _Markup:
        if isinstance(term, Constant):
            return _Markup(f"{term.text}\u00a0{term.unit}", _PRODUCT) if term.unit else _Markup(term.text, _ATOM)
        if isinstance(term, Symbol):
            return self._symbol(term)
        assert isinstance(term, Operation)
        return self._operation(term, inline)

    def _symbol(self, symbol: Symbol) -> _Markup:
        if self.units is None:
            return _Markup(str(prose(symbol.name)), _PRODUCT if "/" in symbol.name else _ATOM)
        text = value_of(symbol, self.units, self.digits)
        if text.startswith(MINUS):
            return _Markup(text, _SUM)
        return _Markup(text, _PRODUCT if "\u00a0" in text or "×" in text else _ATOM)

    def _operation(self, term: Operation, inline: bool) -> _Markup:
        operator = term.operator
        if operator == "/" and not inline:
            # A fraction inside a fraction is set on one line, unless that would hide its form.
            over, under = (self.write(each, inline=_depth(each) <= 1) for each in term.operands)
            if max(len(over.text), len(under.text)) <= _WIDEST_FRACTION:
                stack = f'<span class="num">{over.html}</span><span class="den">{under.html}</span>'
                return _Markup(f'<span class="frac">{stack}</span>', _POWER, True)
        parts = [self.write(each, inline or (operator == "^" and n == 1)) for n, each in enumerate(term.operands)]
        first, last, tall = parts[0], parts[-1], any(part.tall for part in parts)
        if operator in "+-":
            right = last.at_least(_PRODUCT) if operator == "-" or last.html.startswith(MINUS) else last
            return _Markup(f"{first.html} {MINUS if operator == '-' else '+'} {right.html}", _SUM, tall)
        if operator == "*":
            is_quotient = "/" in last.text.replace("kgf/", "")
            right = last.at_least(_POWER if is_quotient else _PRODUCT)
            sign = " × " if self.units or right.html[0].isdigit() else " "
            return _Markup(first.at_least(_PRODUCT).html + sign + right.html, _PRODUCT, tall)
        if operator == "/":
            return _Markup(f"{first.at_least(_PRODUCT).html} / {last.at_least(_POWER).html}", _PRODUCT, tall)
        if operator == "^":
            raised = "high" if tall else ""
            return _Markup(
                f'{first.at_least(_ATOM).html}<sup class="{raised}">{last.html.replace(" / ", "/")}</sup>', _POWER, tall
            )
        if operator == "neg":
            return _Markup(MINUS + first.at_least(_PRODUCT).html, _SUM, tall)
        if operator == "abs":
            return first.bracketed("|", "|")
        if operator == "sqrt":
            sign = '<span class="tall">√</span>' if tall else "√"
            return _Markup(f'<span class="root">{sign}<span class="radicand">{first.html}</span></span>', _POWER, tall)
        return _Markup(
            operator + _Markup("; ".join(part.html for part in parts), _SUM, tall).bracketed().html, _ATOM, tall
        )


def _depth(term: Term) -> int:
    """How deeply fractions nest."""
    if not isinstance(term, Operation):
        return 0
    return (term.operator == "/") + max(map(_depth, term.operands))


def value_of(symbol: Symbol, units: UnitSystem, digits: int = 4) -> str:
    if symbol.name.partition("_")[0] == "U":
        return ratio(float(symbol))
    return measured(float(symbol), symbol.kind, units, digits)


@dataclass(frozen=True)
class PrintedLine:
    """One line as the three columns of a sheet. `steps` are (class, HTML) parts of the calculation."""

    is_heading: bool
    clause: str
    text: Markup
    steps: list[tuple[str, Markup]]
    result: Markup
    outcome: str

    @property
    def calculation(self) -> Markup:
        """The steps, with a new line for one that would not fit. A box for each would take far longer to lay out."""
        parts, used = [], 0.0
        for number, (kind, html) in enumerate(self.steps):
            first, later = _LEADS.get(kind, ("", ""))
            step = f'{later if number else first}<span class="{kind}">{html}</span>'
            width = _width(step)
            wraps = number > 0 and used + width > _LINE
            gap = "<br/>" if wraps else " "
            parts.append(gap + step if number else step)
            used = width if wraps else used + width + 1
        return Markup("".join(parts))


def _width(html: str) -> float:
    """The width of some HTML: roughly, in characters."""
    html = re.sub(r"<su[bp][^>]*>([^<]*)</su[bp]>", lambda found: found[1][: round(0.7 * len(found[1]))], html)
    open_spans: list[list[float]] = [[0.0]]  # the widths of what each holds
    is_stacked = [False]
    for token in re.findall(r"<[^>]*>|[^<]+", html):
        if token == "</span>":
            inside = (max if is_stacked.pop() else sum)(open_spans.pop())
            open_spans[-1].append(inside + 1)
        elif token.startswith("<span"):
            open_spans.append([0.0])
            is_stacked.append('"frac"' in token)
        else:
            open_spans[-1].append(len(unescape(token)))
    return sum(open_spans[0])


def _comparison(condition: Inequality, units: UnitSystem) -> list[tuple[str, Markup]]:
    found = condition.as_found(0)
    left, right = float(found.left), float(found.right)
    # Enough figures that a near miss does not print as a tie.
    digits = next((n for n in range(4, 9) if abs(left - right) > 10.0 ** (1 - n) * abs(right)), 4)
    relation = escape(found.relation)

    def written(writer: _TermWriter) -> Markup:
        return Markup(f"{writer.write(found.left).html} {relation} {writer.write(found.right).html}")

    return [("rule", written(_TermWriter())), ("compared", written(_TermWriter(units, digits)))]


def compact_line(line: Line, units: UnitSystem) -> PrintedLine:
    """A line in little height: its fractions are set with a slash, unless stacking them saves it from wrapping."""
    flat = print_line(line, units, inline=True)
    if "<br/>" not in flat.calculation:
        return flat
    stacked, overflows = print_line(line, units), any(_width(html) > _LINE - 4 for _, html in flat.steps)
    return stacked if overflows or "<br/>" not in stacked.calculation else flat


def print_line(line: Line, units: UnitSystem, inline: bool = False) -> PrintedLine:
    """One line of a calculation that has a single case. `inline` sets its fractions with a slash."""
    steps: list[tuple[str, Markup]] = []
    result = Markup()
    if line.result is not None:
        name = prose(line.result.name)
        result = Markup('{} = <span class="value">{}</span>').format(name, value_of(line.result, units))
        if line.formula is not None and not isinstance(line.formula, Constant):
            writers = _TermWriter(), _TermWriter(units)
            symbols, numbers = (Markup(writer.write(line.formula, inline).html) for writer in writers)
            if symbols != numbers:
                steps.append(("formula", symbols))
            if not isinstance(line.formula, Symbol) and numbers != value_of(line.result, units):
                steps.append(("numbers", numbers))
    if line.stated:
        values = (Markup("{}\u00a0=\u00a0{}").format(prose(each.name), value_of(each, units)) for each in line.stated)
        steps.append(("stated", Markup(",\u2002 ").join(values)))
    if line.condition is not None:
        rule, compared = _comparison(line.condition, units)
        steps += [rule, compared] if line.result is None else [("since", rule[1]), compared]
    return PrintedLine(line.is_heading, line.clause, prose(line.text), steps, result, line.outcome)
