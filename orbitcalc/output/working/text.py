"""The working as plain text, wrapped to the width of the terminal."""

import shutil
import textwrap
from collections.abc import Callable, Iterator

from orbitcalc.output.line_breaks import text_lines, text_width
from orbitcalc.output.written import Chain, Known, Working

_NARROWEST = 40
_TIE = "\0"  # it stands for a space at which a line must not end

Encode = Callable[[str], str]  # it turns text into what the stream can display


def working_text(working: Working, encode: Encode = str, indent: int = 0) -> str:
    """Return the working in lines that fit the terminal once they are indented by `indent`."""
    width = max(shutil.get_terminal_size().columns - indent, _NARROWEST)
    blocks = [[title, *_list_rows(knowns, width, encode)] for title, knowns in working.preamble]
    for number, step in enumerate(working.steps, 1):
        margin = " " * len(f"{number}. ")
        room = width - len(margin)
        block = textwrap.wrap(f"{number}. {encode(step.title)}", width, subsequent_indent=margin)
        for line in step.lines:
            rows = _chain_rows(line, room, encode) if isinstance(line, Chain) else _wrap(encode(line), room)
            block += (margin + row for row in rows)
        blocks.append(block)
    if working.answers:
        blocks.append(["Answer", *_list_rows(working.answers, width, encode)])
    return "\n\n".join("\n".join(block) for block in blocks) + "\n"


def _list_rows(knowns: list[Known], width: int, encode: Encode) -> Iterator[str]:
    """Yield a list in two columns: the titles, and the statements with their sources."""
    title_width = min(max(len(known.title) for known in knowns) + 4, width // 2)
    for known in knowns:
        title = f"  {encode(known.title)}  "
        if len(title) > title_width:
            yield from textwrap.wrap(title, width, subsequent_indent="  ")
            title = ""
        for row in _statement_rows(known, width - title_width, encode):
            yield title.ljust(title_width) + row
            title = ""


def _statement_rows(known: Known, width: int, encode: Encode) -> list[str]:
    first, *rest = text_lines(encode(known.statement), width, width - 2)
    rows = [first, *("  " + row for row in rest)]
    if known.source:
        source = f"({encode(known.source)})"
        if len(last_row := f"{rows[-1]}  {source}") <= width:
            rows[-1] = last_row
        else:
            rows += textwrap.wrap(source, width)
    return rows


def _wrap(sentence: str, width: int) -> Iterator[str]:
    """Yield the lines of a sentence, none of which ends inside a formula that could fit on one."""
    parts = sentence.split("$")
    for index in range(1, len(parts), 2):
        if len(parts[index]) < width - 4:
            parts[index] = parts[index].replace(" ", _TIE)
    for row in textwrap.wrap("".join(parts), width, break_on_hyphens=False):
        yield row.replace(_TIE, " ")


def _chain_rows(chain: Chain, width: int, encode: Encode) -> Iterator[str]:
    """Yield a chain with its equals signs in a column. A long left side gets lines of its own."""
    left = encode(chain.left)
    if not chain.rights or len(left) > width // 3:
        first, *rest = text_lines(left, width, width - 4)
        yield from (first, *("    " + row for row in rest))
        left = " "
    for right in chain.rights:
        room = width - len(left) - len(" = ")
        first, *rest = text_lines(encode(right), room, room - 2)
        yield f"{left} = {first}" if left else f"= {first}"
        left = " " * text_width(left)
        for row in rest:
            yield f"{left} {row}" if row.startswith("= ") else f"{left}     {row}"
