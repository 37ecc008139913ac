"""The interactive prompt, at which a worksheet is typed a line at a time."""

import os
import re
import shlex
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from textwrap import fill

from prompt_toolkit import PromptSession
from prompt_toolkit.history import FileHistory, History, InMemoryHistory
from prompt_toolkit.output import create_output

from orbitcalc import __version__
from orbitcalc.cli.application import app
from orbitcalc.cli.command_list import CALCULATIONS
from orbitcalc.cli.options import HELP
from orbitcalc.cli.status import SOLVED
from orbitcalc.cli.worksheet.completer import PROMPT_WORDS, LineCompleter
from orbitcalc.cli.worksheet.session import Options, Session
from orbitcalc.core.errors import InputError, OrbitError, file_fault, listed, quoted
from orbitcalc.output.terminal import displayable, say, single_line
from orbitcalc.worksheets.answers import Answer
from orbitcalc.worksheets.files import read_file
from orbitcalc.worksheets.listing import Listing, report
from orbitcalc.worksheets.names import LAST_LINE
from orbitcalc.worksheets.syntax import Line, check_parts, is_continued, read_lines, split_lines, unquoted
from orbitcalc.worksheets.withholding import as_shown

_HELP = """\
Type a command or arithmetic. Name it, and later lines can use it.

  low = circular --altitude 200km --mass2 10t
  high = circular --period 24h --mass2 10t
  lift = high.energy - low.energy : GJ
  check lift = 2.57e11 J
  propagate --on low --time 20min     start where low ended
  ans.true_anomaly : rad              ans is the last line
  low                                 show its whole table
  low --plot                          draw it

Tab completes, and the arrows and Ctrl-R recall earlier lines.
"""
_USES_LAST_LINE = re.compile(rf"(?<![^\W\d]){LAST_LINE}(?![^\W_])")
# A file has no `ans` of its own, so `save` sets that name. This comment tells `load` that the user did not.
_SET_BY_SAVE = "the last answer, as at the prompt"


class Prompt:
    def __init__(self, options: Options) -> None:
        self._session = Session(options)
        self._worked: list[Line] = []
        self._saved: set[Path] = set()
        self._last: Line | None = None  # the line that `ans` stands for
        self._used_as_last: set[int] = set()  # the numbers of the lines that it stood for when it was used
        self._user_set_ans = False

    def run(self) -> int:
        screen = sys.__stdout__ if sys.stdout.isatty() else sys.__stderr__
        reader: PromptSession[str] = PromptSession(
            history=_history(),
            completer=LineCompleter(self._session.names),
            complete_while_typing=False,
            output=create_output(screen),
        )
        print(f"orbitcalc {__version__}. Type help for an example, and quit to leave.", flush=True)
        while True:
            try:
                text = reader.prompt("> ")
                while is_continued(text.rpartition("\n")[2]):
                    text += "\n" + reader.prompt("… " if displayable("…") == "…" else "  ")
                if not self.enter(text):
                    return SOLVED
            except KeyboardInterrupt:
                continue
            except EOFError:
                return SOLVED
            sys.stdout.flush()

    def enter(self, text: str) -> bool:
        """Run what was typed or pasted, and return whether to go on."""
        lines = read_lines(split_lines(text))
        for line in lines:
            if line.code in ("quit", "exit", "quit()", "exit()") and line.code not in self._session.names:
                return False
            try:
                if not self._run_own_word(line):
                    self._run(line, echo=len(lines) > 1)
            except OrbitError as error:
                say("error", str(error))
            except Exception as fault:  # the lines so far must not be lost to it
                say("error", f"a fault in orbitcalc stopped that line ({type(fault).__name__}: {fault}).")
        return True

    def _run(self, line: Line, echo: bool, place: str = "") -> None:
        line = line._replace(number=len(self._worked) + 1)
        answer = self._session.run(line)
        if shown := as_shown(answer):
            Listing(echo=echo).write(shown)
        report(answer, place)
        if not answer.error:
            self._worked.append(line)
            self._update_ans(line, answer)

    def _update_ans(self, line: Line, answer: Answer) -> None:
        """Let `ans` stand for a line that worked, unless it is a check or the user has set that name."""
        if self._last and _USES_LAST_LINE.search(line.body):
            self._used_as_last.add(self._last.number)
        if line.name == LAST_LINE and not line.comment.endswith(_SET_BY_SAVE):
            self._user_set_ans, self._last = True, None
        if line.code and not self._user_set_ans and not check_parts(line):
            self._last, self._session.names.answers[LAST_LINE] = line, answer

    def _lines_to_save(self) -> Iterator[Line]:
        """Yield the lines that worked, with `ans` set wherever a later one needs it."""
        for line in self._worked:
            if line.number not in self._used_as_last or line.name == LAST_LINE:
                yield line
            elif line.name:
                yield from (line, Line(line.number, f"{LAST_LINE} = {line.name}", _SET_BY_SAVE))
            else:
                comment = f"{line.comment}\n{_SET_BY_SAVE}"
                yield line._replace(code=f"{LAST_LINE} = {line.code}", comment=comment)

    def _run_own_word(self, line: Line) -> bool:
        """Run one of the prompt's own words, and return whether the line was one. A name hides them."""
        words = line.body.removeprefix("orbitcalc ").split()
        word, _, rest = line.code.removeprefix("orbitcalc ").partition(" ")
        if words and words[0] in CALCULATIONS and not set(HELP.flags).isdisjoint(words):
            _run_program(words)
        elif line.name or (word in self._session.names and not re.match(r"[\w~\"']|\.?/\w", rest)):
            return False
        elif word in ("help", "?") and not rest:
            print(_HELP)
            print("\n".join(f"  {name:8}{meaning}" for name, meaning in PROMPT_WORDS.items()))
            print(fill(f"The commands are {listed(CALCULATIONS)}.", initial_indent="\n"))
        elif word in ("help", "bodies"):
            _run_program([word, *rest.split()])
        elif word == "names" and not rest:
            answers = self._session.names.answers.items()
            named = [
                each.line for name, each in answers if isinstance(each, Answer) and each.line.name == name
            ]
            print("\n".join(single_line(line.code) for line in named) or "No names are set yet.")
        elif word in ("save", "load"):
            if not rest:
                raise InputError(f"{word} needs a file's name, as in {word} week3.txt.")
            action = self._save if word == "save" else self._load
            action(os.path.expanduser(unquoted(rest)))
        else:
            return False
        return True

    def _load(self, name: str) -> None:
        texts, warnings = read_file(os.path.join(".", name) if name == "-" else name, None)
        say("warning", *warnings)
        for line in read_lines(texts):
            self._run(line, echo=True, place=f"line {line.number}: ")

    def _save(self, name: str) -> None:
        """Write the lines that worked, atomically, and never over a file that this prompt did not write."""
        if not self._worked:
            raise InputError("no line has worked yet, so there is nothing to save.")
        path = Path(name).absolute()
        if os.path.lexists(path) and path not in self._saved:
            raise InputError(f"{quoted(name)} exists already. Choose another name.")
        partial = path.with_name(f".orbitcalc-{os.getpid()}.part")
        try:
            partial.write_text("".join(map(_as_saved, self._lines_to_save())), encoding="utf-8")
            partial.replace(path)
        except (OSError, ValueError) as error:
            raise InputError(
                f"cannot write {quoted(name)}: {file_fault(error)}. Choose another path."
            ) from None
        finally:
            with suppress(OSError, ValueError):
                partial.unlink()
        self._saved.add(path)
        print(f"Saved. To run it again: orbitcalc worksheet {shlex.quote(single_line(name))}")


def _run_program(words: list[str]) -> None:
    """Run a whole command line, such as one that asks for help."""
    app(words, standalone_mode=False)


def _as_saved(line: Line) -> str:
    comments = [f"# {text}" for text in line.comment.split("\n") if text]
    text = "  ".join([line.code, *comments]) if line.code else "\n".join(comments)
    return f"\n{text}\n" if line.after_gap else f"{text}\n"


def _history() -> History:
    """Return a history that is kept between runs, or in memory if there is no place for it."""
    try:
        folder = Path(os.environ.get("XDG_STATE_HOME") or Path.home() / ".local/state", "orbitcalc")
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "history").touch(mode=0o600)
        (folder / "history").open("a").close()
    except (OSError, RuntimeError):
        return InMemoryHistory()
    return FileHistory(folder / "history")
