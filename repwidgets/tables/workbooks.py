"""Excel workbooks."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import Any

from ..studies.parsing.cells import UNCOMPUTED
from .sheets import HEAD, Row, Score, Sheet, check_extent, filled

MOST_UNPACKED_BYTES = 250_000_000
_BARE_FORMULA = re.compile(rb"(?:</f>|<f [^<>]{0,200}/>)\s*(?:<v ?/>|<v></v>)?\s*</c>")


def read_workbook(data: bytes, score: Score, name: str | None) -> Sheet:
    """The sheet called `name`, or else the one with the best header."""
    import openpyxl

    try:
        has_bare_formulas = _survey(data)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets = [sheet for sheet in book.worksheets if name in (None, sheet.title)]
            if not sheets:
                raise ValueError(f"There is no sheet {name!r}, only {book.sheetnames}.")

            def fit(sheet: Any) -> tuple[bool, int]:
                best = max(map(score, islice(filled(_values(sheet)), HEAD)), default=-1)
                return sheet.sheet_state == "visible", best

            sheet = max(sheets, key=fit)
            if not has_bare_formulas:
                return Sheet(list(filled(_values(sheet))))
            formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True)[sheet.title]
            return Sheet(list(filled(_marked(sheet, formulas))))
    except (ValueError, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML parsers raise
        raise ValueError(f"The file is not a readable xlsx workbook: {error}") from None


def _survey(data: bytes) -> bool:
    """Check the limits before anything is parsed, and say whether a formula may lack its value."""
    has_bare_formulas = False
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MOST_UNPACKED_BYTES:
            limit = MOST_UNPACKED_BYTES // 10**6
            raise ValueError(f"The workbook unpacks to more than the limit of {limit} MB.")
        for part in archive.namelist():
            if "worksheets/" not in part:
                continue
            rows, overlap = 0, b""
            with archive.open(part) as xml:
                while chunk := xml.read(1 << 20):
                    rows += chunk.count(b"</row>")
                    has_bare_formulas |= bool(_BARE_FORMULA.search(overlap + chunk))
                    overlap = chunk[-300:]
            check_extent(rows - HEAD, 0)
    return has_bare_formulas


def _values(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # a sheet can claim any size
    cells = 0
    for count, row in enumerate(sheet.iter_rows(values_only=True)):
        cells += len(row) or 1
        check_extent(count - HEAD if row else 0, cells)
        yield row


def _marked(sheet: Any, formulas: Any) -> Iterator[Row]:
    """The values, with `UNCOMPUTED` for each formula that has none."""
    sheet.reset_dimensions()
    for written, cells in zip(_values(formulas), sheet.iter_rows(), strict=True):
        yield [
            # A formula that came to "" has no value either, but it has the type of a string.
            UNCOMPUTED if cell.value is None and formula and cell.data_type == "n" else cell.value
            for formula, cell in zip(written, cells, strict=True)
        ]
