"""A sheet is the content of the table for one problem, or for a few side by side.

It has four blocks: the answer, the givens, the rest of the orbit, and what was assumed. It holds only text.
`table.py` prints it in the terminal, and `markup.py` writes it as Markdown or LaTeX.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.bodies import with_article
from orbitcalc.core.catalogue import QUANTITIES, normal_name
from orbitcalc.core.errors import listed
from orbitcalc.core.question import PARAMETER
from orbitcalc.core.traits import Trait
from orbitcalc.core.wording import unit_text
from orbitcalc.laws.notation import remark_on, title_of
from orbitcalc.output.cells import cell_texts, component_labels, heading, sentence_text
from orbitcalc.output.display import Display, DisplayUnit, shown_in
from orbitcalc.output.selection import assumed_names, body_varies, shown_names, varies, varying_givens
from orbitcalc.output.typed import Typed
from orbitcalc.solver.solution import DEFAULT, Listing, Solution

# With --all, results stand under their quantities' headings. Any other heading goes at the dots.
_HEADING_ORDER = (
    "Voyage", "Flyby", "Flight", "Burn", "Phasing", "Rendezvous", "Transfer",
    "Central force", "Open orbit", "Observed", "Reduction",
    "Pull", "Tides", "Balance",
    "Shape", "Motion", "Orientation", "Over the ground", "Drift", "Shadow", "Footprint", "State",
    ...,
    "At the point", "Start", "Both bodies", "Masses and force",
)  # fmt: skip
_ELEMENT_HEADINGS = ("Shape", "Orientation", "Motion")
_LONGEST_ABBREVIATION = 4  # a flag such as --raan or --ecc makes no label
_LONGEST_WORD_CELL = 12


class Row(NamedTuple):
    label: str
    cells: list[str]  # one for each problem
    unit: str = ""
    note: str = ""  # how a given was typed, or where a constant is from
    remark: str = ""  # shown in place of a missing note, if there is room
    formula: str = ""  # in an answer in symbols; LaTeX stands between dollar signs
    mark: str = ""  # the numbers of the formula's conditions
    ratio: str = ""  # of the second problem's result to the first's


class Section(NamedTuple):
    title: str
    rows: Sequence[Row] = ()
    is_answer: bool = False


class Grid(NamedTuple):
    """A small table with columns of its own."""

    headings: list[str]
    rows: list[list[str]]

    @property
    def has_labels(self) -> bool:
        """Whether the first column names the rows."""
        return not self.headings[0]


class Sheet(NamedTuple):
    """The parts of a table, in the order in which the terminal shows them."""

    title: str
    verdict: str = ""
    sections: Sequence[Section] = ()
    grids: Sequence[Grid] = ()
    constants: Section = Section("Constants")  # they follow the grids
    conditions: Sequence[str] = ()  # under which the formulas hold
    remarks: Sequence[str] = ()
    tip: str = ""  # for the terminal only

    @property
    def rows(self) -> list[Row]:
        return [row for section in (*self.sections, self.constants) for row in section.rows]


def make_sheet(solutions: Sequence[Solution], display: Display, ratios: Solution | None = None) -> Sheet:
    """Return the sheet for some solutions of one command, each of which holds a single problem.

    Of two problems, `ratios` may have the second's results as multiples of the first's.
    """
    return SheetBuilder(solutions, display, ratios).sheet()


class SheetBuilder:
    """This sorts the results into blocks, and makes the rows of each."""

    def __init__(
        self, solutions: Sequence[Solution], display: Display, ratios: Solution | None = None
    ) -> None:
        self.solutions, self.first, self.display = solutions, solutions[0], display.for_people(solutions)
        self.names = shown_names(solutions, display)
        self.assumed = [] if display.wanted else assumed_names(solutions, self.names)
        self.varying = varying_givens(solutions, display) if len(solutions) > 1 else []
        self.varying = [name for name in self.varying if name in self.first.command.results]
        self.units = display.readable_units(
            solutions, list(dict.fromkeys([*self.names, *self.assumed, *self.varying]))
        )
        self.ratios = ratios

    def sheet(self) -> Sheet:
        if self.display.wanted:
            rows = [row for name in self.names for row in self._rows(name)]
            return Sheet(
                self._title(), sections=[*self._what_varies(), Section("Answer", rows, is_answer=True)]
            )
        sentences = [name for name in self.names if QUANTITIES[name].kind is kinds.SENTENCE]
        # Grids and sentences have no room for a second problem.
        is_single = len(self.solutions) == 1
        texts = {name: sentence_text(self.first, name, self.display) for name in sentences if is_single}
        compared = {name for row in self.first.command.compared for name in row if is_single}
        grids = [self._comparison(), *map(self._listing, self.first.listings)] if is_single else []
        verdict = self._verdict(texts.pop("reason", ""), texts.pop("direction", ""))
        return Sheet(
            self._title(),
            verdict,
            self._sections(left_out={*sentences, *compared}),
            [grid for grid in grids if grid.rows],
            remarks=self._remarks(texts),
            tip=self._tip(),
        )

    def _what_varies(self) -> list[Section]:
        """Return the block that tells several problems apart, if any given does."""
        rows = [row for name in self.varying for row in self._rows(name)]
        if len(self.solutions) > 1 and body_varies(self.solutions, self.display):
            rows.insert(0, Row("central body", [each.body or "" for each in self.solutions]))
        return [Section("Varied", rows)] if rows else []

    def _tip(self) -> str:
        is_whole = self.display.everything or self.display.wanted
        return "" if is_whole else "--all shows all results, with their names for --get."

    def _title(self) -> str:
        command = self.first.command
        bodies = listed(with_article(body) for body in dict.fromkeys(s.body for s in self.solutions) if body)
        if not bodies:
            return command.title
        doubt = " (assumed)" if all(each.assumes_the_body for each in self.solutions) else ""
        return f"{command.title} {command.preposition} {bodies}{doubt}"

    def _verdict(self, reason: str, direction: str) -> str:
        """Return the sentences above the table: which way to burn, and what becomes of the body and why."""
        lines = [f"Direction: {direction}."] if direction else []
        if reason:
            values = self.first.values
            outcomes = (str(values[name][0]) for name in ("fate", "verdict", "conic") if name in values)
            lines.append(f"{next(outcomes, '').capitalize()}: {reason}.")
        return "\n".join(lines)

    def _remarks(self, sentences: dict[str, str]) -> list[str]:
        remarks = [f"{title_of(name).capitalize()}: {text}" for name, text in sentences.items()]
        if note := _shared(each.extras.get("note", each.command.note) for each in self.solutions):
            remarks.append(note)
        if self.first.natural:
            remarks.append("Natural units.")
        return remarks

    def _sections(self, left_out: set[str]) -> list[Section]:
        answered = {name for each in self.solutions for name in each.answer}
        given = [name for name in self.names if all(name in each.given for each in self.solutions)]
        names = [name for name in self.names if name not in {*left_out, *given, *self.assumed, *self.varying}]
        answer = [row for name in names if name in answered for row in self._rows(name)]
        sections = [
            *self._what_varies(),
            Section("Answer", answer, is_answer=True),
            Section("Given", self._given_rows([name for name in given if name not in self.varying])),
            *self._other_sections([name for name in names if name not in answered]),
            Section("Assumed", [row for name in self.assumed for row in self._assumed_rows(name)]),
        ]
        return [section for section in sections if section.rows]

    def _other_sections(self, names: Sequence[str]) -> list[Section]:
        """Return the rest as one block that starts with the elements, or with --all under their headings."""
        groups: dict[str, list[Row]] = defaultdict(list)
        for name in names:
            groups[QUANTITIES[name].heading] += self._rows(name)
        headings = sorted(groups, key=_heading_rank)
        if self.display.everything:
            return [Section(title, groups[title]) for title in headings]
        headings = list(dict.fromkeys([*_ELEMENT_HEADINGS, *headings]))
        has_orbit = not self.first.values.keys().isdisjoint(("eccentricity", "periapsis", "semi_major_axis"))
        of_a_fit = groups.pop("Fit", [])
        rows = [row for title in headings for row in groups[title]]
        return [Section("The orbit" if has_orbit else "Also", rows), Section("The fit", of_a_fit)]

    def _rows(self, name: str, unit: DisplayUnit | None = None, note: str = "", label: str = "") -> list[Row]:
        """Return a result's row, or the three rows of a vector."""
        unit = unit or self.units[name]
        columns = [cell_texts(each, name, unit, self.display.digits) for each in self.solutions]
        if self.display.everything and not self.display.wanted and QUANTITIES[name].public:
            note = f"{name}: {note}" if note else name
        labels, text = component_labels(name, label), unit_text(unit.unit)
        first, *others = [Row(title, cells, text) for title, *cells in zip(labels, *columns, strict=True)]
        if (
            self.ratios
            and name in self.ratios.ratios
            and (name not in self.assumed or varies(self.solutions, name))
        ):
            first = first._replace(
                ratio="× " + cell_texts(self.ratios, name, shown_in(""), self.display.digits)[0]
            )
        remark = _shared(remark_on(name, each.values) for each in self.solutions)
        return [first._replace(note=note, remark=remark), *others]

    def _given_rows(self, names: Sequence[str]) -> list[Row]:
        """Return the givens: the central body, the other flags, and what a file or another line gave."""
        # A label may go on to name a word, as in "--inclination sun-synchronous".
        flag_of = {name: self.first.labels.get(name, "").partition(" ")[0] for name in names}
        rows, remaining = [], list(names)
        for typed in self.display.typed:
            name = next((name for name in remaining if flag_of[name] == typed.given.label), None)
            if name:
                remaining.remove(name)
                rows += self._typed_rows(name, typed)
            elif typed.given.name == "body" and typed.text:
                rows.insert(0, Row("central body", [each.body or "" for each in self.solutions]))
            elif typed.text:
                rows.append(self._row_of_text(typed))
        return rows + [row for name in remaining for row in self._rows(name)]

    def _typed_rows(self, name: str, typed: Typed) -> list[Row]:
        """Return a given as it was typed. If it was read as something else, that is shown beside the text."""
        kind, label = self.first.kind_of(name), _label_as_typed(typed) or title_of(name)
        unit = self._plain_unit(name)
        if typed.unit and typed.kind is kind and not self.display.chosen(name, kind):
            unit = DisplayUnit(typed.unit, typed.given.scale)
        rows = self._rows(name, unit, label=label)
        if not typed.text or rows[0].cells[0].lower() == typed.text.lower():
            return rows
        # An angle may have been brought within one turn, or a start moved onto the surface.
        is_unchanged = typed.figures and np.array_equal(
            self.first.values[name], np.asarray(typed.given.value)
        )
        if not is_unchanged or unit.scale != typed.given.scale:
            return self._rows(name, unit, f"typed as {typed.text}", label)
        size = len(self.solutions)
        return [row._replace(cells=[figure] * size) for row, figure in zip(rows, typed.figures, strict=True)]

    def _row_of_text(self, typed: Typed) -> Row:
        """Return a given that is no result, such as a window or a formula's constant."""
        name, size = typed.given.name, len(self.solutions)
        label = title_of(name) if name in QUANTITIES else name.removeprefix(PARAMETER)
        text = typed.given.word or typed.text
        return (
            Row(label, [text] * size)
            if len(text) <= _LONGEST_WORD_CELL
            else Row(label, [""] * size, note=text)
        )

    def _assumed_rows(self, name: str) -> list[Row]:
        sources = {each.assumed[name].replace(", assumed", "") for each in self.solutions}
        source = sources.pop() if len(sources) == 1 else ""
        if name == "mass2" and source == DEFAULT:
            source = "taken as negligible"
        return self._rows(name, self._plain_unit(name), source)

    def _plain_unit(self, name: str) -> DisplayUnit:
        """Return the unit for a figure that was looked up. It says nothing that the Sun weighs 1 Msun."""
        unit, quantity = self.units[name], QUANTITIES[name]
        is_chosen = self.display.chosen(name, self.first.kind_of(name))
        is_body_mass = quantity.has(Trait.BODY) and unit.unit in ("Msun", "Mjup", "Mearth")
        return shown_in("kg") if is_body_mass and not is_chosen else unit

    def _comparison(self) -> Grid:
        """Return the results that the command sets side by side, such as those before and after a burn."""
        headings, *compared = self.first.command.compared or [()]
        rows = []
        for title, *names in compared:
            if all(name in self.names for name in names):
                unit = self.units[names[0]]
                columns = [cell_texts(self.first, name, unit, self.display.digits) for name in names]
                for label, *cells in zip(component_labels(names[0], title), *columns, strict=True):
                    rows.append([heading(label, unit_text(unit.unit)), *cells])
        return Grid(list(headings), rows)

    def _listing(self, listing: Listing) -> Grid:
        names = list(listing.columns)
        solution = replace(self.first, values=dict(listing.columns), sigmas=dict(listing.sigmas))
        units = self.display.readable_units([solution], names)
        headings = [heading(title_of(name), unit_text(units[name].unit)) for name in names]
        rows = [
            [cell_texts(solution, name, units[name], self.display.digits, row)[0] for name in names]
            for row in range(len(listing.columns[names[0]]))
        ]
        return Grid(headings, rows)


def _shared(texts: Iterable[str]) -> str:
    """Return the words that hold for every problem, or none if they differ."""
    first, *others = set(texts)
    return "" if others else first


def _label_as_typed(typed: Typed) -> str:
    """Return the user's own word for a given, such as perihelion, if it is not the usual one."""
    word, quantity = normal_name(typed.given.label), QUANTITIES[typed.given.name]
    is_own_word = word in quantity.aliases and len(word) > _LONGEST_ABBREVIATION and not quantity.role
    return word.replace("_", " ") if is_own_word and word.replace("_", "").isalpha() else ""


def _heading_rank(title: str) -> int:
    return _HEADING_ORDER.index(title if title in _HEADING_ORDER else ...)
