"""The kinds of columns that we know, in a file and in a program's output, and their headings."""

import re
from typing import NamedTuple

from ..numerals import tidy


class Kind(NamedTuple):
    """What a column holds, and its headers: of two in one table, the earlier is taken."""

    label: str
    headers: str


# Two headers for one of these kinds are an error, since neither can be preferred.
MAIN_KINDS = {
    "result": Kind("reported result", "result reportedresult reported statistic teststatistic"),
    "r": Kind("correlation", "r cor corr correlation"),
    "t": Kind("z-value", "z zvalue"),
    "p": Kind("p-value", "p pvalue"),
    "estimate": Kind("estimate", "estimate"),
    "se": Kind("standard error", "se standarderror"),
    "df": Kind("degrees of freedom of t", "df"),
    "nu": Kind("degrees of freedom behind a z-value", "nu"),
    "groups": Kind("number of groups", "groups ngroups"),
    "d": Kind("Cohen's d", "d cohensd"),
    "n": Kind("total sample size", "n samplesize totaln"),
    "direction": Kind("direction", "direction"),
}
_MORE_KINDS = {
    "student": Kind("t-value", "t tvalue tstat tstatistic tratio"),
    "fvalue": Kind("F-value", "fvalue fstat fstatistic fratio f"),
    "chi2": Kind("χ²", "chi2 χ2 chisq chisquare chisquared xsquared x2"),
    "value": Kind("value of the named test", "testvalue statisticvalue statvalue stat value"),
    "df1": Kind("numerator df", "df1 numdf dfnum dfn dfeffect dfbetween numeratordf"),
    "df2": Kind(
        "denominator df", "df2 dendf dfden dfd dferror dfresidual dfwithin denominatordf errordf"
    ),
    "fisher": Kind("Fisher's z", "fisherz fishersz"),
    "g": Kind("Hedges' g", "hedgesg g"),
    "dz": Kind("dz, for pairs", "dz cohensdz"),
    "ratio": Kind("ratio", "oddsratio hazardratio riskratio relativerisk rateratio or hr irr aor"),
    "variance": Kind("sampling variance", "samplingvariance variance var"),
    "lower": Kind(
        "lower limit",
        "conflow cilower lowerci cilow lowci cilb cilo cil lowercl lowerlimit lowerbound lcl lci "
        "llci cill lower ll lb low lo",
    ),
    "upper": Kind(
        "upper limit",
        "confhigh ciupper upperci cihigh highci ciub cihi ciu uppercl upperlimit upperbound ucl "
        "uci ulci ciul upper ul ub high hi",
    ),
    "interval": Kind("interval, in one cell", "confidenceinterval confint ci"),
    "n1": Kind("size of group 1", "n1 ngroup1 group1n ntreatment ntreat nexp nintervention ne na"),
    "n2": Kind("size of group 2", "n2 ngroup2 group2n ncontrol nctrl ncon nplacebo nc nb"),
    "each": Kind("size of each group", "npergroup npercell nperarm npercondition"),
    "m1": Kind("mean of group 1", "m1 mean1 meangroup1 meantreatment mtreatment meanexp meane"),
    "m2": Kind("mean of group 2", "m2 mean2 meangroup2 meancontrol mcontrol meanctrl meanc"),
    "sd1": Kind("SD of group 1", "sd1 sdgroup1 sdtreatment sdexp sde"),
    "sd2": Kind("SD of group 2", "sd2 sdgroup2 sdcontrol sdctrl sdc"),
    "events1": Kind("events in group 1", "events1 event1 eventstreatment evente tpos"),
    "events2": Kind("events in group 2", "events2 event2 eventscontrol eventc cpos"),
    "others1": Kind("non-events in group 1", "nonevents1 tneg"),
    "others2": Kind("non-events in group 2", "nonevents2 cneg"),
}
QUALIFIERS = {
    "comparison": Kind(
        "<, = or > of the p-value",
        "pcomparison pcomp pvaluecomparison reportedcomparison poperator pop psign prelation "
        "comparator operator inequality",
    ),
    "relation": Kind("<, = or > of the statistic", "testcomparison testcomp statcomparison"),
    "tails": Kind(
        "tails", "tails tail sides sided tailed ntails numberoftails sidedness ptails alternative"
    ),
    "onetailed": Kind("one-tailed, yes or no", "onetailed onesided onetail onetailedintxt"),
    "twotailed": Kind("two-tailed, yes or no", "twotailed twosided"),
    "test": Kind(
        "kind of test", "test testtype typeoftest statistictype stattype testname method analysis"
    ),
    "type": Kind(
        "kind of effect",
        "effecttype estype effectsizetype typeofeffect estimatetype effectmeasure measure metric "
        "type",
    ),
    "design": Kind("design", "design studydesign designtype"),
    "paired": Kind("paired, yes or no", "paired ispaired within withinsubjects repeatedmeasures"),
    "unit": Kind("what n counts", "unit units nunit unitofanalysis"),
    "pretest": Kind(
        "mean of a pretest", "mpre meanpre premean pretestmean meanbaseline baselinemean m0 mt1"
    ),
    "level": Kind("confidence level", "conflevel cilevel confidencelevel"),
}
KINDS = MAIN_KINDS | _MORE_KINDS | QUALIFIERS

DIFFERENCES = (
    "yi te b beta coef coefficient logor lnor loghr lnhr logrr lnrr logoddsratio md smd "
    "meandifference meandiff difference"
)
LESSER_HEADERS = {
    "t": "zval zscore zstat zstatistic",
    "p": "pval ponetailed ponesided onetailedp onesidedp ptwotailed ptwosided sig2tailed "
    "prt prz punc prf prchi prchisq twosidedp",
    "r": "pearsonr pearsonsr",
    "d": "cohend",
    "estimate": f"{DIFFERENCES} est effectsize es effect",
    "se": "stderror stderr sete seb sez",
    "df": "parameter dof degreesoffreedom",
    "df1": "ddof1",
    "df2": "ddof2",
    "n": "ntotal nobs effectiven neff",
}

# What programs print, but what would be too vague in a file. An "other" column is passed over.
_PRINTED = {
    "student": "t tval",
    "fvalue": "fval",
    "ratio": "rr",
    "chi2": "wald waldchisquare waldχ2 waldstatistic lrchisq",
    "value": "statistic teststatistic",
    "p": "sig significance prob probability pt pz prgtt pchisq sigtwotailed asympsig "
    "asympsig2tailed asymptoticsignificance asymptoticsignificance2sided asympsig2sided "
    "asymptoticsig2sided",
    "r": "pearsoncorrelation correlationcoefficient rho spearmansrho pearson spearman",
    "estimate": "unstandardized unstandardizedb parameterestimate valueofcontrast logodds",
    "se": "error stderrordifference sedifference stderrormean stderr",
    "df": "ddof dferr",
    "df1": "hypothesisdf",
    "other": "meansq meansquare sumsq sumofsquares typeiiisumofsquares stddeviation stddev rsquare "
    "adjustedrsquare partialetasquared effectsize standardized standardizedestimate standestimate "
    "stdestimate lowerbound upperbound cilowerbound ciupperbound parameter term",
}
_OF_OUTPUT = {
    heading: kind
    for known in ({kind: each.headers for kind, each in KINDS.items()}, LESSER_HEADERS, _PRINTED)
    for kind, headings in known.items()
    for heading in headings.split()
    if kind not in ("result", "nu", "direction", "variance", "each", *QUALIFIERS)
    and heading not in ("effect", "es", "te", "low", "high", "lo", "hi", "x2", "na", "nc")
}
LEVEL = re.compile(r"(?<!\d)(?:80|90|95|99)(?!\d)")


def key(header: object) -> str:
    """A header in lower case, without spaces and punctuation."""
    return "" if header is None else re.sub(r"[\W_]", "", tidy(str(header)[:200]))


def kind_in_output(heading: str) -> str:
    """The kind of column under a `heading` that a program has printed, or ""."""
    plain = key(re.sub(r"\([\d., ]+\)$", "", heading))  # t(50) holds its df
    if "<" in heading:  # as in p<.05
        return ""
    bare = _OF_OUTPUT.get(LEVEL.sub("", plain)) if "ci" in plain or "conf" in plain else ""
    return _OF_OUTPUT.get(plain) or bare or ""


def level_of(header: str) -> float | None:
    """The confidence level in a header such as "90% CI"."""
    found = LEVEL.search(key(header))
    return int(found[0]) / 100 if found else None
