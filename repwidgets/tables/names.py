"""The roles of a file's columns. A role is a kind of column at a stage, such as `r_o`."""

from typing import NamedTuple

from ..studies.parsing.headings import KINDS, LESSER_HEADERS, LEVEL, MAIN_KINDS, key

STAGES = {"o": "original", "i": "interim", "r": "final"}


# Kinds that give a result, rather than help to read one.
SOURCES = (
    *("t", "result", "r", "estimate", "p", "d", "student", "fvalue", "chi2", "value"),
    *("fisher", "g", "dz", "ratio", "m1", "events1"),
)

_STAGE_WORDS = {
    "o": "o os orig original",
    "i": "i rs1 interim stage1",
    "r": "r rs rs2 rep replication final planned",
}
_STUDY = (
    "study studyname name title studytitle studytitleo label paper authors author studyid id "
    "slab studlab term trial rowname"
)
METAFOR = {
    **{"yi": "estimate", "vi": "variance", "sei": "se", "ri": "r", "ni": "n", "pi": "p", "di": "d"},
    **{"ai": "events1", "bi": "others1", "ci": "events2", "zi": "t"},
    **{f"{kind}i": kind for kind in ("n1", "n2", "m1", "m2", "sd1", "sd2")},
}

ROLES = {
    "study": "Study name",
    **{
        f"{kind}_{stage}": f"{word.capitalize()} {label}"
        for stage, word in STAGES.items()
        for kind, (label, _) in KINDS.items()
        if kind != "groups" or stage == "o"
    },
    "c": "Relative sample size c",
    "f": "Fraction completed f",
}


class Alias(NamedTuple):
    """What a header stands for."""

    role: str
    rank: int = 0  # among the headers for that role: 0 is best
    staged: bool = False  # it names its stage
    stem: str = ""  # the header without its stage


def _aliases() -> dict[str, Alias]:
    known = {name: Alias("study", rank) for rank, name in enumerate(_STUDY.split())}
    known |= {"c": Alias("c"), "f": Alias("f"), "direction": Alias("direction_i", 1)}
    known |= {"original": Alias("result_o", 1), "interim": Alias("result_i", 1)}
    known |= {"reportedp": Alias("p_o", 2), "reportedpvalue": Alias("p_o", 3)}
    for role in ROLES:
        kind, _, stage = role.partition("_")
        if not stage:
            continue
        known.setdefault(kind + stage, Alias(role, 0, True, kind))
        equals = KINDS[kind].headers.split() if kind in MAIN_KINDS else []
        stems = f"{KINDS[kind].headers} {LESSER_HEADERS.get(kind, '')}".split()
        for place, stem in enumerate(stems, start=1):
            rank = 0 if stem in equals else 2 * place
            if stage == "o":
                known.setdefault(stem, Alias(role, rank + 1, False, stem))
            for word in _STAGE_WORDS[stage].split():
                if stem + word not in ("to", "ti", "tr"):
                    known.setdefault(stem + word, Alias(role, rank, True, stem))
                if len(word) > 2:  # or else "or" would be a correlation
                    known.setdefault(word + stem, Alias(role, rank, True, stem))
    return known


_ALIASES = _aliases()
_LIMITS = {"l": "lower", "u": "upper", "25": "lower", "975": "upper"}


def alias_of(header: object) -> Alias | None:
    """What `header` stands for on its own, if we know it."""
    plain = key(header)
    if plain in _ALIASES:
        return _ALIASES[plain]
    bare = LEVEL.sub("", plain)
    if bare in _LIMITS and (bare != plain or "%" in str(header)):
        bare = _LIMITS[bare]
    alias = _ALIASES.get(bare)
    return alias if alias and kind_of(alias.role) in ("lower", "upper", "interval") else None


def kind_of(role: str) -> str:
    return role.partition("_")[0]


def stage_of(role: str) -> str:
    return role.partition("_")[2]
