"""What a header or a row label names: a statistic, a time, a total, a group."""

import re
from enum import StrEnum, auto
from functools import lru_cache

from fscreen_cli.readers.recognise.values import SIZE


class Role(StrEnum):
    VALUE = auto()  # a mean, alone or with its spread
    SD = auto()
    SE = auto()
    N = auto()
    MISSING = auto()
    P = auto()
    COUNT = auto()
    OTHER = auto()


_SD = r"(?:sds?|s\.d|std?\.? ?dev\w*|std|standard deviations?)\.?"
_SE = r"(?:sem?s?|s\.e\.?m?|std?\.? ?err\w*|standard errors?(?: of the mean)?)\.?"
_MEAN = r"(?:means?|average|m|x̄|x)"
_MEAN_WITH = rf"{_MEAN}(?: values?| scores?)? ?(?:[(\[±,/]|\+/?-|and)[ ±]*(?:{_SD}|{_SE})[)\]]?"
_AND_RANGE = r"(?: ?[(\[,;] ?(?:range|min\W+max)[)\]]?)?"
_OR_OTHERS = r"(?:,? ?(?:or|/|;) ?(?:n? ?\(?%\)?|median ?[(\[][^)\]]*[)\]]))*"
_PEOPLE = (
    r"(?:patients|participants|subjects|cases|observations|animals|women|men|children|respondents)"
)
_NUMBER_OF = r"(?:n|no\.?|number)(?: of)?"
_ROLES = {
    Role.VALUE: [
        rf"(?:n ?\(%\),? ?(?:or|/) ?)?(?:{_MEAN_WITH}{_AND_RANGE}|{_MEAN}(?<!x)){_OR_OTHERS}"
    ],
    Role.SD: [rf"[(\[]?(?:± ?)?{_SD}[)\]]?"],
    Role.SE: [rf"[(\[]?(?:± ?)?{_SE}[)\]]?"],
    Role.N: [
        r"\(?n\)?|no\.|number|count|sample size\b.*|group size",
        r"n[- ]?obs\.?|valid n|total n|n non-missing",
        rf"{_NUMBER_OF} (?:{_PEOPLE}|analy[sz]ed|assessed|evaluable)(?:,? \(?n\)?)?",
        rf"{_PEOPLE},? \(?(?:n|no\.?)\)?",
    ],
    Role.MISSING: [
        rf"(?:(?:total )?{_NUMBER_OF}[- ]?)?"
        r"\(?(?:miss(?:ing)?|unknown|not (?:available|recorded|reported))\)?"
        r"(?: values?| data)?(?:,? ?\(?(?:n|no\.?)\)?)?(?: ?\(%\))?",
        r"na'?s",
    ],
    Role.P: [
        r"(?:.*\W)?(?:p[-. _]*(?:val(?:ue)?s?|overall|trend)|sig(?:nificance)?\.?)(?:\W.*)?",
        r"p ?\d?|p[ (]+(?:for|trend|anova|overall|between).*",
        r"(?:anova|overall|group) \(?p\)?|statistics?|anova",
    ],
    Role.COUNT: [r"(?:n|no\.?|number)? ?[(\[]?%[)\]]?(?: ?\(n\))?", r"n/n.*|percent(?:age)?"],
    Role.OTHER: [
        r"(?:geometric mean|ls ?means?|median|mdn|range|iqr|min(?:imum)?|max(?:imum)?"
        r"|q1(?= ?[,;-] ?q3)|\(?9\d ?% ?ci|ci|cv)\b"
        r"(?:[\W\d]|min|max|imum|range|iqr|q[13]|ci|sem?|sd|to|th|inter|quartile|percentiles?)*",
        r"[fth](?:[- ]?(?:values?|ratio|stat\w*|test)| ?\([\d, ]+\))",
        r"d\.?f\.?|χ.*|η.*|smd|test|effect size.*|cohen.*",
    ],
}
_PATTERNS = {role: re.compile("|".join(forms), re.I) for role, forms in _ROLES.items()}
_STATISTIC = re.compile(rf"[,;:]? ?[(\[]?\b(?:{_MEAN_WITH}{_OR_OTHERS}|n ?\(%\))[)\]]?", re.I)
_TRAILING = re.compile(r"(.*?\S)[ ,_.:-]+\(?(mean|sd|sem?|n)\)?|(mean|sd|sem?|n)[_.:]+(\S.*)", re.I)

_UNIT = r"(?:min(?:ute)?s?|h(?:ou)?rs?|h|days?|d|w(?:ee)?ks?|w|mo(?:nth)?s?|y(?:ea)?rs?|y)"
_ORDINAL = r"(?:\d+(?:\.\d)?(?:st|nd|rd|th)?|first|second|third|fourth|one|two|three|six)"
_TIMES = [
    r"\b(?:base ?line|follow[- ]?up|before|after|during|initial|final|end(?:point| of)|change)",
    r"\b(?:visit|session|wave|trimester|trial \d|time ?(?:point )?\d)",
    r"\b(?:pre|post)(?:[- ]?(?:test|op|treat|interv|train|exerc|dose|surg|therap)|$| \()",
    rf"^(?:at |the )?{_ORDINAL}[- ]?{_UNIT}(?: post.*)?$",
    rf"^(?:at )?(?:t|{_UNIT})[- ]?\d+$",
    r"^[δΔ]",
]
_TIME = re.compile("|".join(_TIMES), re.I)
_TOTAL = re.compile(
    r"(?i)(?:the )?(?:totals?|all|overall|whole|entire|full)(?: study)?"
    rf"(?: (?:{_PEOPLE}|groups?|sample|cohort|population|treatments))?"
)
CONTROL_WORD = re.compile(r"(?i)\b(?:controls?|placebo|sham|vehicle|usual care|con|ctrl)\b")
GROUP_WORD = re.compile(
    r"(?i)\b(?:groups?|arms?|controls?|placebo|sham|vehicle|treatments?|conditions?|cohorts?)\b"
)
CONTRAST = re.compile(
    r"(?i)\bvs\b|versus|\bdiff(?:erences?|\.)?(?!\w)|\beffect\b|9\d ?% ?CI|β"
    r"|\b(?:odds|hazard|risk) ratio|(?-i:\b(?:OR|RR|HR)\b ?\()"
)


@lru_cache(maxsize=1 << 14)
def role_of(text: str) -> Role | None:
    """The statistic that this text names, if it names nothing else."""
    if not text or len(text) > 80:
        return None
    return next((role for role, pattern in _PATTERNS.items() if pattern.fullmatch(text)), None)


@lru_cache(maxsize=1 << 14)
def name_in(text: str) -> str:
    """The text without its group size and without the words for its statistic."""
    name = _STATISTIC.sub("", SIZE.sub("", text[:300]))
    name = re.sub(r"(?<=[(\[])[ ,;]+|[ ,;]+(?=[)\]])", "", name)
    name = " ".join(re.sub(r"[(\[] ?[)\]]", "", name).split()).strip(" ,;:•")
    return name + ")" if name.count("(") == name.count(")") + 1 else name


def split_statistic(text: str) -> tuple[str, Role | None]:
    """A flat header such as "Placebo SD" or "mean_placebo"."""
    if found := _TRAILING.fullmatch(text):
        return found[1] or found[4], role_of(found[2] or found[3])
    return text, None


def are_group_names(names: list[str]) -> bool:
    return any(map(CONTROL_WORD.search, names)) or all(map(GROUP_WORD.search, names))


def is_time(name: str) -> bool:
    return bool(_TIME.search(name))


def is_total(name: str) -> bool:
    return bool(_TOTAL.fullmatch(name))
