"""The syntax of a worksheet. Users keep their files, so what is read now must always be read.

    line      = [statement] ["#" comment]
    statement = "check" arithmetic "=" value
              | [name "="] (command | arithmetic | name picture-flags)

Any statement may have --symbols after it, and one with a check --hint-only. A line that ends in a backslash
goes on in the next. A command is split into words as a shell would split it.
"""

import re
import shlex
from collections.abc import Collection, Container, Iterable, Iterator
from typing import NamedTuple

from orbitcalc.core.errors import InputError, quoted
from orbitcalc.core.tokens import value_tokens

MOST_LINES = 100_000
LONGEST_LINE = 10_000  # characters
NAME = r"[^\W\d]\w*"

# Marks with no width, and the colours of text that was copied from a terminal.
_INVISIBLE = re.compile("[\ufeff\u200b-\u200f\u2060\u00ad]|\x1b\\[[0-9;]*m")
# Only in pairs around a value, since a lone one may be a minute or a second of arc.
_SMART_QUOTES = re.compile(r"""(?<![^\s=])(?:[“„«”] ?(.*?) ?[”“»"]|"([^"]*?)”|[‘‚’](.*?)[’‘'])(?!\S)""")
_DASH_FOR_FLAG = re.compile(r"(?<!\S)[-–—−‑]+(?=[a-zA-Z])([\w-]*)")
_QUOTED_OR_HASH = re.compile(r"""(?<![^\s=])(?:"[^"]*"|'[^']*')|#""")
# A short flag could also start a subtraction, so it counts only if its value follows.
_FLAG_AFTER_COMMAND = re.compile(r"--[a-zA-Z]|-[a-zA-Z](?: [^-+*/:]| -\d|=|\d)")
_FLAG_AFTER_WORD = re.compile(r"--[a-zA-Z]|-[a-zA-Z] [^-+*/:]")
_SYMBOLS_FLAG = re.compile(r" --(symbols|formula)(?!\S)")
_HINT_FLAG = re.compile(r" (?:--|[–—])hint[-_‑]only(?!\S)", re.IGNORECASE)
_PICTURE_FLAG = re.compile(r"--(plot|view)(?:[-_]file)?(?![^ =])")
_PROGRAM = re.compile(r"(?:\$ )?orbitcalc(?: |$)")


class Line(NamedTuple):
    """A statement with its continuations, or a run of comments."""

    number: int  # of its first line in the file
    code: str
    comment: str = ""
    after_gap: bool = False  # an empty line stands before it

    @property
    def name(self) -> str | None:
        match = re.match(rf"({NAME}) ?=", self.code)
        return match[1] if match else None

    @property
    def body(self) -> str:
        """The statement without its name."""
        return self.code.partition("=")[2].strip() if self.name else self.code


def split_lines(text: str) -> list[str]:
    lines = re.split(r"\r\n|[\r\n]", text)
    return lines if lines[-1] else lines[:-1]


def read_lines(texts: Iterable[str], first: int = 1) -> list[Line]:
    """Number and parse lines of text. Comments that follow each other become one `Line`."""
    runs: list[list[Line]] = []
    for line in _joined(texts, first):
        follows_comment = bool(runs) and not runs[-1][0].code and not line.after_gap
        if follows_comment and not line.code:
            runs[-1].append(line)
        else:
            runs.append([line])
    return [run[0]._replace(comment="\n".join(line.comment for line in run)) for run in runs]


def _joined(texts: Iterable[str], first: int) -> Iterator[Line]:
    """Yield the lines that are not empty, each joined to its continuations."""
    parts: list[Line] = []
    after_gap = False
    for number, text in enumerate(texts, first):
        if number - first >= MOST_LINES:
            raise InputError(f"the worksheet is over the limit of {MOST_LINES:,} lines. Split it.")
        code, comment = _split_comment(_INVISIBLE.sub("", text))
        if not (code or comment or parts):
            after_gap = True
            continue
        parts.append(Line(number, code.removesuffix("\\").strip(), comment, after_gap))
        after_gap = False
        if not code.endswith("\\"):
            yield _as_one_line(parts)
            parts = []
    if parts:
        yield _as_one_line(parts)


def _as_one_line(parts: list[Line]) -> Line:
    return parts[0]._replace(
        code=" ".join(part.code for part in parts if part.code),
        comment=" ".join(part.comment for part in parts if part.comment),
    )


def _split_comment(text: str) -> tuple[str, str]:
    start = next((match.start() for match in _QUOTED_OR_HASH.finditer(text) if match[0] == "#"), len(text))
    return " ".join(text[:start].split()), text[start:].lstrip("#").strip()


def is_continued(text: str) -> bool:
    return _split_comment(text)[0].endswith("\\")


def validate(line: Line) -> None:
    """Refuse a line that is too long, or whose name is no use."""
    if len(line.code) > LONGEST_LINE:
        raise InputError(f"it is {len(line.code):,} characters long. The limit is {LONGEST_LINE:,}.")
    if line.name == "check":
        raise InputError("check needs ARITHMETIC = VALUE, and cannot be a name.")
    if line.name and len(value_tokens(line.name)) > 2:
        raise _not_a_name(line.name)
    if line.name and not line.body:
        raise InputError(f"nothing follows {line.name} =. Add a command or arithmetic.")


def _not_a_name(text: str) -> InputError:
    return InputError(
        f"{quoted(text)} cannot be a name. Use letters, digits and _, as in low or part_b; "
        "to check a value, start the line with check."
    )


def check_parts(line: Line) -> tuple[str, str] | None:
    """Return the arithmetic and the value of a check, or None for any other line."""
    word, _, rest = line.body.partition(" ")
    if word.lower() != "check" or (line.name and "=" not in rest):
        return None
    if line.name:
        raise InputError(f"a check takes no name. Leave out {line.name} =.")
    sides = [unquoted(side.strip()) for side in re.split("==?|≈", rest)]
    if len(sides) != 2 or not all(sides):
        raise InputError("a check is check ARITHMETIC = VALUE, as in check low.period = 88.5min.")
    return sides[0], sides[1]


def without_symbols_flag(line: Line, names: Container[str] = ()) -> Line:
    """Return a line without --symbols, which may follow arithmetic and a check as well as a command."""
    if "symbols" not in line.code and "formula" not in line.code:
        return line
    code = _SYMBOLS_FLAG.sub(lambda flag: flag[0] if flag[1] in names else "", _retyped(line.code))
    return line._replace(code=code) if code != _retyped(line.code) else line


def without_hint_flag(line: Line) -> Line:
    """Return a line without --hint-only, or the very same line if it has none."""
    code, count = _HINT_FLAG.subn("", line.code)
    return line._replace(code=code) if count else line


def has_check(line: Line) -> bool:
    return bool(re.search(r"(?i)^check |[-–—]check\b", line.code))


def arithmetic_of(line: Line) -> str:
    if "=" in line.body:
        if line.name:
            raise InputError("a line sets one name, and has one =. Give each step a line of its own.")
        raise _not_a_name(line.body.partition("=")[0].strip())
    return unquoted(line.body)


def unquoted(text: str) -> str:
    """Remove the quotes around arithmetic, which are needless outside a command, but a habit."""
    unit = "( ?:.*| (?:in|to) .*)?"
    match = re.fullmatch(rf"""["“„](.+?)["”“]{unit}|['‘](.+?)['’]{unit}""", text)
    return "".join(filter(None, match.groups())) if match else text


def command_words(line: Line, commands: Collection[str], names: Container[str]) -> list[str] | None:
    """Return a command's words as a shell would split them, or None for arithmetic.

    A name that is set wins unless a flag follows it, so a new command cannot change an old worksheet.
    """
    text = line.body if line.body.isascii() else _retyped(line.body)
    if program := _PROGRAM.match(text):
        text = text[program.end() :]
    elif not _is_command(text, commands, names):
        return None
    return _words(text)


def picture_words(line: Line, commands: Collection[str], names: Container[str]) -> list[str] | None:
    """Return the words of a line that draws an earlier one, as `low --plot` does, or else None."""
    text = line.body if line.body.isascii() else _retyped(line.body)
    name, _, rest = text.partition(" ")
    flag = _PICTURE_FLAG.match(rest)
    if name not in names or not flag or flag[1] in names:  # with a name called plot, it is a subtraction
        return None
    words = _words(text)
    if all(_PICTURE_FLAG.match(word) for word in words if word.startswith("-")):
        return words
    if _is_command(text, commands, names):
        return None
    raise InputError(f"{name} takes only --plot, --plot-file and --view here. Put other flags on its line.")


def _words(text: str) -> list[str]:
    if not re.search(r"""["'\\]""", text):
        return text.split()
    try:
        return shlex.split(text)
    except ValueError:
        raise InputError("a quote is opened and not closed. Close it.") from None


def _is_command(text: str, commands: Collection[str], names: Container[str]) -> bool:
    first, _, rest = text.partition(" ")
    if first.lower().replace("_", "-") in commands:
        return first not in names or bool(_FLAG_AFTER_COMMAND.match(rest))
    # Such a line can only be a misspelt command, and gets the command line's error.
    is_word = re.fullmatch(r"[a-zA-Z][\w-]{2,}", first) and first not in names
    return bool(is_word and _FLAG_AFTER_WORD.match(rest))


def _retyped(text: str) -> str:
    """Undo a word processor's quotes, and the dash that it makes of two hyphens."""

    def flag(match: re.Match[str]) -> str:
        is_in_value = text.count('"', 0, match.start()) % 2
        if is_in_value or match[0][0] == "-":
            return match[0]
        return ("-" if len(match[1]) == 1 else "--") + match[1]

    text = _SMART_QUOTES.sub(lambda match: '"' + (match[1] or match[2] or match[3] or "") + '"', text)
    return _DASH_FOR_FLAG.sub(flag, text.replace("\u2011", "-"))
