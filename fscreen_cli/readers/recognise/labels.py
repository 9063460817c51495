"""What a header or a row label names: a statistic, a time, a total, a group."""

import re
from enum import Enum, auto
from functools import lru_cache

from fscreen_cli.readers.recognise.values import SIZE


class Role(Enum):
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
_SPREAD = rf"(?:{_SD}|{_SE})"
_MEAN = r"(?:means?|average|m|x̄|x)"
_MEAN_WITH = rf"{_MEAN}(?: values?| scores?)? ?(?:[(\[±,/]|\+/?-|and)[ ±]*{_SPREAD}[)\]]?"
_ALTERNATIVE = r"(?:,? ?(?:or|/|;) ?(?:n? ?\(?%\)?|median ?[(\[][^)\]]*[)\]]))*"
_PEOPLE = (
    r"(?:patients|participants|subjects|cases|observations|animals|women|men|children|respondents)"
)
_ROLES = {
    Role.VALUE: rf"(?:n ?\(%\),? ?(?:or|/) ?)?(?:{_MEAN_WITH}(?: ?[(\[,;] ?(?:range|min\W+max)[)\]]?)?|means?|average|m|x̄){_ALTERNATIVE}",
    Role.SD: rf"[(\[]?± ?{_SD}[)\]]?|[(\[]?{_SD}[)\]]?",
    Role.SE: rf"[(\[]?± ?{_SE}[)\]]?|[(\[]?{_SE}[)\]]?",
    Role.N: rf"\(?n\)?|no\.|number|count|sample size\b.*|group size|n[- ]?obs\.?|valid n|total n|n non-missing"
    rf"|(?:no\.?|number|n)(?: of)? (?:{_PEOPLE}|analy[sz]ed|assessed|evaluable)(?:,? \(?n\)?)?|{_PEOPLE},? \(?(?:n|no\.?)\)?",
    Role.MISSING: r"(?:(?:total )?(?:n|no\.?|number)(?: of)?[- ]?)?\(?(?:miss(?:ing)?|unknown|not (?:available|recorded|reported))\)?"
    r"(?: values?| data)?(?:,? ?\(?(?:n|no\.?)\)?)?(?: ?\(%\))?|na'?s|nmiss",
    Role.P: r"(?:.*\W)?(?:p(?:[-. _]*(?:val(?:ue)?s?|overall|trend))|sig(?:n(?:ificance)?)?\.?)(?:\W.*)?"
    r"|p ?\d?|p[ (]+(?:for|trend|anova|overall|between).*|(?:anova|overall|group) \(?p\)?|statistics?|anova",
    Role.COUNT: r"(?:n|no\.?|number)? ?[(\[]?%[)\]]?(?: ?\(n\))?|n/n.*|percent\w*",
    Role.OTHER: r"(?:geometric mean|ls ?means?|median|mdn|range|iqr|min(?:imum)?|max(?:imum)?|q[13](?= ?[,;-] ?q3)|\(?9\d ?% ?ci|ci|cv)\b"
    r"(?:[\W\d]|min|max|imum|range|iqr|q[13]|ci|sem?|sd|to|th|inter|quartile|percentiles?)*"
    r"|[fth](?:[- ]?(?:values?|ratio|stat\w*|test))?(?: ?\([\d, ]+\))?(?<!^[fth])|d\.?f\.?|χ.*|η.*|smd|test|effect size.*|cohen.*",
}
_PATTERNS = {role: re.compile(pattern, re.I) for role, pattern in _ROLES.items()}
_STATISTIC = re.compile(rf"[,;:]? ?[(\[]?\b(?:{_MEAN_WITH}{_ALTERNATIVE}|n ?\(%\))[)\]]?", re.I)
_TRAILING = re.compile(r"(.*?\S)[ ,_.:-]+\(?(mean|sd|sem?|n)\)?|(mean|sd|sem?|n)[_.:]+(\S.*)", re.I)
_UNIT = r"(?:min(?:ute)?s?|h(?:ou)?rs?|h|days?|d|w(?:ee)?ks?|w|mo(?:nth)?s?|y(?:ea)?rs?|y)"
_TIME = re.compile(
    r"\b(?:base ?line|follow[- ]?up|before|after|during|initial|final|end(?:point| of)|change|visit|session|wave|trial \d|time ?(?:point )?\d)"
    r"|\b(?:pre|post)(?:[- ]?(?:test|op|treat|interv|train|exerc|dose|surg|therap)|$| \()|^[δΔ]|^t[- ]?\d+$"
    rf"|^(?:at |the )?(?:\d+(?:\.\d)?(?:st|nd|rd|th)?|first|second|third|fourth|one|two|three|six)[- ]?{_UNIT}(?: post.*)?$"
    rf"|^(?:at )?{_UNIT}[- ]?\d+$|trimester",
    re.I,
)
_TOTAL = re.compile(
    rf"(?:the )?(?:totals?|all|overall|whole|entire|full)(?: study)?(?: (?:{_PEOPLE}|groups?|sample|cohort|population|treatments))?",
    re.I,
)
CONTROL_WORD = re.compile(r"(?i)\b(?:controls?|placebo|sham|vehicle|usual care|con|ctrl)\b")
GROUP_WORD = re.compile(
    r"(?i)\b(?:groups?|arms?|controls?|placebo|sham|vehicle|treatments?|conditions?|cohorts?)\b"
)
CONTRAST = re.compile(
    r"(?i)\bvs\b|versus|\bdiff(?:erences?|\.)?(?!\w)|\b(?:odds|hazard|risk) ratio|9\d ?% ?CI|\beffect\b|(?-i:\b(?:OR|RR|HR)\b ?\()|β"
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


def is_time(name: str) -> bool:
    return bool(_TIME.search(name))


def is_total(name: str) -> bool:
    return bool(_TOTAL.fullmatch(name))
