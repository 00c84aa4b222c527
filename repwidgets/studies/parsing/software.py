"""The output of R, SciPy, Stata and SPSS, rewritten as a paper would print it."""

import re

_N = r"-?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?"
_SCIPY = {
    "ttest_rel": "paired t",
    "ttest": "t",
    "pearsonr": "r",
    "spearmanr": "rho",
    "chi2contingency": "chi2",
    "mannwhitneyu": "U",
    "wilcoxon": "W",
    "ranksums": "z",
}
_SCIPY_RESULT = re.compile(r"\b(\w{1,30}?)Result\((?:statistic|correlation)=")
_REWRITES = [
    (re.compile(pattern, re.IGNORECASE | re.MULTILINE), new)
    for pattern, new in (
        (r"np\.(?:float|int)\d+\(([^()]{1,40})\)", r"\1"),
        (r"\b(?:intercept|intercept_stderr|rvalue)=[-\d.e]+|expected_freq=[^§]*", ""),
        (r"^(?:##? ?)?(?:data: |signif\. codes:|> ).*$|\bH[oa0]: *[\w()]+ *(?:!?=|[<>]) *0\b", ""),
        (rf"Pr\(T [<>] t\) *= *{_N}", ""),
        (r"Pr\(\|[TZ]\| > \|[tz]\|\)|Prob *> *(?:chi2|F|\|z\|)|\bPr(?= *=)", "p"),
        (r"Sig\.?(?: \((\d-tailed)\))?(?= *=)", r"(\1) p"),
        (r"Number of obs *=", "n ="),
        (r"alternative hypothesis: (?:true .{1,120} is )?(?:greater|less)\b.*", "one-sided"),
        (r"alternative hypothesis:.*", ""),
    )
]
_SOFTWARE = re.compile(r"[\n\t]|Result\(|\bPr\b|Prob|Sig|np\.|Number of obs")
_R_TAIL = re.compile(
    rf"(?:(\d\d) percent confidence interval:[\s#]+({_N}|-Inf) +({_N}|Inf)[\s#]+)?sample estimates:"
    rf"[\s#]+(?:(cor|rho|odds ratio)[\s#]+({_N})|[^§]*)"
)


def as_in_a_paper(text: str) -> str:
    """`text`, with any program's output turned into named quantities.

    >>> as_in_a_paper("TtestResult(statistic=np.float64(2.7), pvalue=np.float64(0.01), df=42)")
    't=2.7, pvalue=0.01, df=42)'
    """
    if not _SOFTWARE.search(text):
        return text
    text = re.sub(r"[^\S\t\n]+", " ", text.replace("\r\n", "\n")).replace(" \n", "\n")
    text = _SCIPY_RESULT.sub(_scipy_name, text)
    for pattern, new in _REWRITES:
        text = pattern.sub(new, text)
    if tail := _R_TAIL.search(text):
        return _r_test(text[: tail.start()], *tail.groups())
    return text


def _scipy_name(match: re.Match[str]) -> str:
    known = (name for start, name in _SCIPY.items() if match[1].lower().startswith(start))
    return f"{next(known, 'statistic')}="


def _r_test(head: str, level: str, lower: str, upper: str, name: str, estimate: str) -> str:
    """R's tests end with an interval and estimates, which only some need."""
    if name == "odds ratio" and level and "Inf" not in lower + upper and float(lower) > 0:
        return f"{head}, odds ratio = {estimate}, {level}% CI {lower} to {upper}"
    if name == "cor":
        return re.sub(rf"\bt = {_N}, df = (\d+)", rf"r(\1) = {estimate}", head)
    return f"{head}, rho = {estimate}" if name == "rho" else head
