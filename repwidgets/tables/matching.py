"""Which column of a table holds what, judged by the header as a whole."""

import re
from collections.abc import Mapping

from ..studies.numerals import quote, tidy
from ..studies.parsing import vocabulary
from ..studies.parsing.cells import looks_numeric
from ..studies.parsing.headings import QUALIFIERS, key
from .columns import Table
from .names import METAFOR, SOURCES, Alias, alias_of, kind_of, stage_of

Aliases = dict[int, Alias]
"""What the header at each position stands for."""

_WORDS = {"to": "from", "no": "yes", "do": "", "go": ""}  # with the header that marks them as words
_QUALIFYING = re.compile(
    r"tail(?:s|ed)?\b|sided|\bsides\b|\bdf\d?\b|paired|design|exponentiated|\blog\b|^scale$"
    r"|^(?:p )?(?:value )?(?:is )?(?:bound|exact|censored|truncated|relation|less than)$"
)
_CONFIDENCE = re.compile(r"0?[.,][5-9]\d*|[5-9]\d(?:[.,]\d+)? ?%?")
_HINTS = re.compile(r"type|kind|metric|measure|scale|index|design", re.IGNORECASE)


def match(table: Table, mapping: Mapping[str, str | None]) -> dict[str, int]:
    """The position of each role's column: the user's choices, then the names that we know."""
    chosen = {role: table.find(name) for role, name in mapping.items() if name is not None}
    settled = {stage_of(role) for role in chosen if kind_of(role) in SOURCES}
    candidates: dict[str, list[tuple[int, int]]] = {}
    for position, (role, rank, _, _) in aliases(table, chosen).items():
        is_spare = kind_of(role) in SOURCES and stage_of(role) in settled
        if role not in mapping and position not in chosen.values() and not is_spare:
            candidates.setdefault(role, []).append((rank, position))
    for role, found in candidates.items():
        (rank, first), *others = sorted(found)
        rivals = [other for other_rank, other in others if other_rank == rank and role != "study"]
        for other in rivals:
            if table.cells(other) != table.cells(first):
                raise ValueError(
                    f"Both {quote(table.names[first])} and {quote(table.names[other])} could be "
                    f"{role}. Choose with columns={{'{role}': ...}}."
                )
        chosen[role] = first
    for position in range(min(len(table.names), 2000)):
        if position not in chosen.values():
            role = _role_by_content(table, position, chosen)
            if role and role not in mapping:
                chosen.setdefault(role, position)
    return chosen


def aliases(table: Table, chosen: Mapping[str, int]) -> Aliases:
    """What each header stands for beside the others, and beside the roles that were `chosen`."""
    names = [re.sub(r" \(\d+\)$", "", name) for name in table.names]
    found = {at: alias for at, name in enumerate(names) if (alias := alias_of(name))}
    found |= {at: Alias(role, 0, True) for role, at in chosen.items()}
    free = {at: name for at, name in enumerate(names) if at not in chosen.values()}
    found |= _metafor(free, found)
    roles = {alias.role for alias in found.values()}
    for at, name in free.items():
        if (
            name.lower() == "rr"
            and "r_o" not in roles
            and roles & {"lower_o", "interval_o", "se_o"}
        ):
            found[at] = Alias("ratio_o", 1, False, "rr")
    short = [at for at in found if at in free and found[at].staged and len(key(names[at])) == 2]
    short = [at for at in short if re.fullmatch(r"[a-z]{2}\.?", names[at].lower())]
    for is_supported in (_fits_its_cells, _has_company):
        for at in [at for at in short if at in found and not is_supported(table, at, found)]:
            del found[at]
    roles = {alias.role for alias in found.values()}
    later = [stage for stage in "ir" if any(f"{kind}_{stage}" in roles for kind in SOURCES)]
    for at, name in free.items():
        if key(name) == "direction":
            found[at] = Alias(f"direction_{later[0] if later else 'o'}", 1)
        elif at in found and found[at].stem == "stat" and not _has_digits(table, at):
            found[at] = Alias(f"test_{stage_of(found[at].role)}", 99)
        elif roles & {"lower_o", "interval_o"} and _is_confidence_level(table, at):
            found[at] = Alias("level_o", 99)
        elif key(name) == "f":
            has_df = bool(roles & {"df_o", "df1_o", "df2_o"})
            has_p = "p_o" in roles and "i" not in later
            if (name == "F" and (has_df or has_p)) or (has_df and "i" not in later):
                found[at] = Alias("fvalue_o", 1)
            elif "i" not in later:  # it is Cohen's f, or an F that cannot be read
                del found[at]
    return found


def unread_qualifiers(
    table: Table, positions: Mapping[str, int], mapping: Mapping[str, str | None]
) -> list[int]:
    """The columns without a role whose headers suggest that they change what a value means."""
    unread = []
    for at, name in enumerate(table.names):
        alias = alias_of(name)
        if at in positions.values() or (alias and mapping.get(alias.role, "") is None):
            continue
        words = re.sub(r"[\W_]+", " ", name.lower()).replace("detail", "")
        if _QUALIFYING.search(words) or (alias and kind_of(alias.role) in QUALIFIERS):
            unread.append(at)
    return unread


def _metafor(names: Mapping[int, str], found: Aliases) -> Aliases:
    """In metafor's names, the final "i" is no stage: `ri` is the original's correlation."""
    own = {at: METAFOR[name.lower()] for at, name in names.items() if name.lower() in METAFOR}
    kinds = set(own.values())
    has_original = any(
        stage_of(alias.role) == "o" and kind_of(alias.role) in SOURCES and alias.role != "value_o"
        for at, alias in found.items()
        if at not in own
    )
    others = [alias for at, alias in found.items() if at not in own]
    has_stages = any(alias.staged or alias.role in ("n_o", "c") for alias in others)
    has_two_sizes = "n" in kinds and any(alias.role == "n_o" for alias in others)
    may_be_interim = has_two_sizes or (
        has_original and (has_stages or not kinds.isdisjoint(SOURCES))
    )
    if may_be_interim and not kinds & {"estimate", "variance", "n1", "m1", "events1"}:
        return {}
    if "events1" in kinds:
        own = {at: "others2" if kind == "d" else kind for at, kind in own.items()}
    else:
        own = {at: kind for at, kind in own.items() if kind not in ("events2", "others1")}
    if not kinds & {"estimate", "variance", "se", "r", "n", "n1", "m1", "events1"}:
        return {}
    return {at: Alias(f"{kind}_o", 0, False, names[at].lower()) for at, kind in own.items()}


def _fits_its_cells(table: Table, at: int, found: Aliases) -> bool:
    """Whether a short name is not plainly something else: "from, to", "No." or "PI"."""
    name, cells = table.names[at], table.sample(at)
    keys = set(map(key, table.names))
    if _WORDS.get(key(name)) in keys - {""}:
        return False
    if not _has_digits(table, at):
        return False
    if key(name) in ("no", "nr"):
        counts_rows = [key(cell) for cell in cells[:2]] == ["1", "2"]
        return not (name.endswith(".") or counts_rows or (at == 0 and "n" in keys))
    years = [cell for cell in cells if re.match(r"\d{4}", str(cell))]
    return key(name) != "to" or not cells or len(years) < len(cells)


def _has_digits(table: Table, at: int) -> bool:
    """Whether a column may hold numbers. An empty one may."""
    texts = [str(cell) for cell in table.sample(at)]
    return not texts or any(re.match(r"(?:p ?)?\W*\d", text) for text in texts)


def _is_confidence_level(table: Table, at: int) -> bool:
    """Whether a column with a vague name holds levels such as 90% or 0.9, and not a factor's."""
    if key(table.names[at]) not in ("level", "conf", "confidence", "coverage"):
        return False
    return all(_CONFIDENCE.fullmatch(str(cell).strip()) for cell in table.sample(at))


def _has_company(table: Table, at: int, found: Aliases) -> bool:
    """Whether other headers show that a short name is a kind and a stage."""
    name, role = key(table.names[at]), found[at].role
    others = [alias for position, alias in found.items() if position != at]
    roles = {alias.role for alias in others}
    if name.startswith("z") or "c" in roles or any(alias.staged for alias in others):
        return True
    if stage_of(role) != "o":
        return kind_of(role) == "n" or f"{kind_of(role)}_o" in roles
    if name == "no":
        return "n_o" not in roles and bool(roles & {"r_o", "d_o"})
    if any(kind_of(other) in SOURCES for other in roles):
        return False
    return name not in _WORDS or bool(roles & {"n_o", "df_o"})


def _role_by_content(table: Table, at: int, chosen: Mapping[str, int]) -> str:
    """The role of a column under an unknown header whose cells can only be qualifiers."""
    cells = table.sample(at)
    if not cells or any(not isinstance(cell, str) or looks_numeric(cell) for cell in cells):
        return ""
    texts = {tidy(str(cell)[:200]) for cell in cells}
    kind = vocabulary.kind_of_column(texts, bool(_HINTS.search(table.names[at])))
    if not kind:
        return ""
    words = re.findall(r"[^\W_]+", table.names[at])
    marked = [alias_of(f"tails_{word}") for word in (words[-1:] + words[:1]) if len(words) > 1]
    stage = next((stage_of(alias.role) for alias in marked if alias), "")
    if kind != "comparison":
        return f"{kind}_{stage or 'o'}"
    beside = {position: role for role, position in chosen.items() if kind_of(role) in SOURCES}
    role = beside.get(at + 1) or beside.get(at - 1) or ""
    if not role and (words[:1] in (["p"], ["P"]) or len(beside) == 1):
        role = f"p_{stage or 'o'}"
    if not role:
        return ""
    return f"{'comparison' if kind_of(role) == 'p' else 'relation'}_{stage_of(role)}"
