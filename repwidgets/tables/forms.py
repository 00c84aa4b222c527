"""The result of a file's row: from all its columns together, or else from the best of them."""

import math
import re
from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from ..core.parameters import PARAMETERS
from ..core.tdist import z_to_t
from ..studies.checks import FISHER_OFFSET
from ..studies.design import Sample
from ..studies.parsing.cells import CellError, Cells, RefusalError, looks_numeric
from ..studies.parsing.qualifiers import Qualifiers, is_label, refuse_omnibus
from ..studies.parsing.reader import read
from ..studies.parsing.row import read_row, standard_error
from ..studies.study import Study, study_of, with_groups

_SIZES = {"n", "n1", "each"}
_PRECISION = {"se", "variance", "lower", "interval"}
_DEGREES = {"df", "df1", "df2"}
_LABELS = {"test", "type", "result"}
_DESIGN = {"design", "paired"}
_TAILS = {"tails", "onetailed", "twotailed"}
_WORDS = _LABELS | _DESIGN
_EFFECTS = ("estimate", "ratio", "fisher", "d", "g", "dz")
_LARGEST_FISHER_Z = 1.5  # r = .9


class Form(NamedTuple):
    """One way to give a result."""

    kind: str  # of the column that leads it
    needs: Collection[str] = ()  # the table must have one of these kinds too
    depends_on: Collection[str] = ()  # words that are not understood here flag the row


FORMS = (
    Form("student", _DEGREES | _DESIGN | {"n1", "each", "groups", "se"}, _DESIGN),
    Form("t"),
    Form("result"),
    Form("r", _SIZES | {"df"}),
    Form("fvalue", _DEGREES | {"p"}, _DESIGN),
    Form("chi2"),
    Form("value", _LABELS | _DEGREES | {"se"}, _WORDS),
    Form("fisher", _SIZES | {"se", "variance"}),
    Form("ratio", _PRECISION, _WORDS),
    Form("estimate", _PRECISION | {"type", "test"}, _WORDS),
    Form("m1", {"sd1"}, _DESIGN),
    Form("events1", {"events2"}, _DESIGN),
    # p comes before d, whose test depends on a design that few tables state.
    Form("p", (), _WORDS | _TAILS),
    *(Form(kind, _SIZES | _PRECISION, _WORDS | {"unit"}) for kind in ("d", "g", "dz")),
    *(Form(kind, {"type"}, _WORDS) for kind in ("lower", "interval")),
)


def forms_for(kinds: Collection[str]) -> list[Form]:
    """The forms that a table with these kinds of columns can fill, best first."""
    return [
        form
        for form in FORMS
        if form.kind in kinds and (not form.needs or any(kind in kinds for kind in form.needs))
    ]


def read_result(cells: Cells, said: Qualifiers, forms: list[Form]) -> tuple[Study, Form] | None:
    """The row's result and its best form; None if there is none, or the best form's fault."""
    spare = ("result",) * is_label(cells) + ("lower", "interval") * bool(cells.first(*_EFFECTS))
    filled = [form for form in forms if form.kind in cells and form.kind not in spare]
    if filled and (said.degrees or not _DEGREES.isdisjoint(cells.given)):
        try:
            refuse_omnibus(cells, said)
        except RefusalError:
            raise
        except CellError:
            pass  # the forms that need the df report it
    faults: list[CellError] = []
    for tried in [filled] * (len(filled) > 1) + [[form] for form in filled]:
        lead = tried[0]
        for kind, complaint in said.unknown.items():
            if kind in lead.depends_on:
                raise RefusalError(kind, complaint)
        kinds = [form.kind for form in tried if said.unknown.keys().isdisjoint(form.depends_on)]
        try:
            study = _study(cells, said, kinds)
        except RefusalError:
            raise
        except (ValueError, ArithmeticError) as error:
            faults.append(error if isinstance(error, CellError) else CellError(lead.kind, error))
        else:
            _add_remarks(cells, said, study)
            study = _signed(cells, said, study)
            if faults:
                cells.remarks.doubt(_fallback(cells, lead.kind, faults[-1], study))
            return study, lead
    if faults:
        raise faults[len(filled) > 1]
    return None


def _fallback(cells: Cells, used: str, fault: CellError, study: Study) -> str:
    cause = "this" if fault.kind == used else cells.headers.get(fault.kind, "this")
    unsigned = "" if study.signed else " The result has no sign."
    return f"Only {cells.headers[used]} was used, because of {cause}: {fault}{unsigned}"


def _study(cells: Cells, said: Qualifiers, kinds: list[str]) -> Study:
    lead = kinds[0]
    if lead in ("result", "p") and _is_sentence(cells, lead):
        return _from_text(cells, said, lead)
    if "t" in kinds and ("nu" in cells or "r" in cells) and not _DEGREES & cells.given.keys():
        return _stored_z(cells, said)
    if _is_fishers(cells, said, lead):
        fisher, se = cells.number(lead), standard_error(cells).value
        if abs(math.tanh(fisher)) == 1:
            raise CellError(lead, f"{fisher:g} is too large for Fisher's z.")
        return Study(fisher / se, said.n, r=math.tanh(fisher), route=f"Fisher's z = {fisher:g}")
    if lead == "t" and "z" not in cells.stems["t"] and cells.first("df", "df2"):
        cells, kinds = _as_students(cells), ["student", *kinds[1:]]
    if lead in ("r", "t"):
        kinds = [kind for kind in kinds if kind not in ("fvalue", "chi2", "value", "result")]
    kinds = [kind for kind in kinds if kind == lead or not _is_sentence(cells, kind)]
    study = study_of(read_row(cells, said, kinds))
    return study if study.design or not said.groups else replace(study, design=said.sample.design)


def _as_students(cells: Cells) -> Cells:
    """A column t_o beside degrees of freedom holds Student's t, and not the paper's z-value."""
    given, headers = {"student": cells.given["t"]}, {"student": cells.headers["t"]}
    return replace(cells, given=cells.given | given, headers=cells.headers | headers)


def _is_sentence(cells: Cells, kind: str) -> bool:
    if kind == "p":
        return isinstance(cells.given[kind], str) and bool(
            re.match(r"p? ?[<=].*[a-df-z]{3}", cells.words(kind))
        )
    return kind == "result" and not looks_numeric(cells.given[kind])


def _from_text(cells: Cells, said: Qualifiers, kind: str) -> Study:
    """A sentence in a cell, with any p-value from the column beside it."""
    text = cells.text(kind).strip()
    text = f"p{text}" if kind == "p" and text[0] not in "pP" else text
    try:
        reported = read(text, Sample(said.n, unit=said.unit), cells.mark)
        if said.sides == 1 and reported.form == "p":
            reported = replace(reported, values={**reported.values, "sides": 1})
        if said.test != "student" and reported.form in ("t", "f"):
            reported = replace(reported, values={**reported.values, "test": said.test})
        study = with_groups(study_of(reported), said.groups) if said.groups else study_of(reported)
    except ValueError as error:  # a p-value would be of that very test
        is_test = re.search(r"[=<>:(] ?-?[.,]?\d", text) and not cells.first("r", *_EFFECTS)
        raise (RefusalError if is_test or "omnibus" in str(error) else CellError)(
            kind, error
        ) from None
    if kind != "p" and "p" in cells and said.unknown.keys().isdisjoint(_TAILS):
        _check_by_p(cells, said, study)
    return study


def _check_by_p(cells: Cells, said: Qualifiers, study: Study) -> None:
    """Warn if the row's p-value does not fit a result that was read without it."""
    given = {
        "t": f"{study.test_z:.2f}",
        **{kind: cells.given[kind] for kind in ("p", "comparison") if kind in cells},
    }
    try:
        read_row(
            replace(cells, given=given, headers={**cells.headers, "t": "z"}),
            Qualifiers(sides=said.sides),
            ("t", "p"),
        )
    except ValueError as error:
        cells.remarks.doubt(f"The p-value was left out: {error}")


def _stored_z(cells: Cells, said: Qualifiers) -> Study:
    """A z-value as we export it: with the df of its t-test, or with its correlation."""
    z = cells.number("t")
    if "nu" in cells:
        nu = PARAMETERS["df"].check_one(cells.number("nu"))
        study = Study.from_t(float(z_to_t(z, nu)), nu, said.n, groups=said.groups, unit=said.unit)
        return replace(study, z=z, notes=(), doubts=())
    r = cells.number("r")
    implied = Study.from_correlation(r, said.n).z if said.n else z
    if not math.isclose(abs(z), abs(implied), rel_tol=0.25, abs_tol=0.1):
        raise RefusalError(
            "t",
            f"a z-value of {z:g} does not fit r and n, which give {implied:.2f}. If it is "
            "Fisher's z or Student's t, leave its column out.",
        )
    study = Study(z, said.n, r=r, design=said.sample.design)
    if "p" in cells:
        _check_by_p(cells, said, study)
    return study


def _is_fishers(cells: Cells, said: Qualifiers, kind: str) -> bool:
    """Whether a column is Fisher's z with its standard error. A z-value has none of its own."""
    if not cells.first("se", "variance"):
        return False
    if kind != "t":
        return kind == "fisher" or (said.effect == "fisher" and kind in ("estimate", "value"))
    if "z" not in cells.stems["t"] or cells.first("r", *_EFFECTS):
        return False
    z, se = cells.number(kind), standard_error(cells).value
    if said.effect == "fisher" or cells.stems.get("se") == "sez":
        return True
    try:
        if "p" in cells and read_row(cells, said, ("t", "p"), strict=True):
            return False
    except ValueError:
        pass
    if abs(z) > _LARGEST_FISHER_Z:
        cells.remarks.doubt(f"z = {z:g} was taken as a z-value, and its standard error left out.")
        return False
    if not said.n or not math.isclose(se, (said.n - FISHER_OFFSET) ** -0.5, rel_tol=0.1):
        raise RefusalError(
            "t",
            "beside a standard error, z may be a z-value or Fisher's z. Name the column "
            "“fisher_z”, or leave the standard error out.",
        )
    cells.remarks.doubt(f"z = {z:g} was taken as Fisher's z, whose standard error is beside it.")
    return True


def _signed(cells: Cells, said: Qualifiers, study: Study) -> Study:
    """`study`, with the sign of an effect beside it if it is only a p-value."""
    if study.reported is None or study.reported.form != "p":
        return study
    kind = cells.first("student", "r", "d", "g", "dz", "fisher", "ratio", "estimate")
    try:
        effect = cells.number(kind) - (kind == "ratio") if kind else 0.0
    except CellError:
        return study
    if effect < 0 or (effect and kind != "estimate"):  # which may be an unnamed ratio
        return replace(study, z=math.copysign(study.z, effect), signed=True)
    if study.z < 0:
        cells.remarks.doubt("A one-sided p above 0.5 is an effect against the predicted direction.")
    return study


def _add_remarks(cells: Cells, said: Qualifiers, study: Study) -> None:
    remarks = cells.remarks
    for note in study.notes:
        if note in study.doubts or (study.bound and "bound" in note):
            remarks.doubt(note)
        else:
            remarks.notes.append(note)
    for kind, complaint in said.unknown.items():
        if kind not in _TAILS:
            remarks.doubt(f"{cells.headers[kind]}: {complaint}")
        elif study.reported and study.reported.form == "p":
            raise RefusalError(kind, complaint)
    is_hazard = said.effect == "hazard ratio" or cells.stems.get("ratio") in ("hr", "hazardratio")
    if is_hazard and said.n and said.unit != "events":
        remarks.doubt(
            "The precision of a hazard ratio comes from its events. Give their number as n, "
            "with “events” in a column “unit”."
        )
