"""The ways in which editors spell one Latin word, and the particles that they join to it."""

import re
from collections.abc import Iterator

ENCLITICS = {"que": 0.03, "ne": 0.001, "ue": 0.001, "st": 0.0001}
"""The key of each particle, and the share of words that carry it. "st" is est: factumst."""

_PREFIXES = dict(
    pair.split(">")
    for pair in (  # noqa: SIM905
        "adsc>asc adsp>asp adst>ast adgn>agn adc>acc adf>aff adg>agg adl>all adn>ann adp>app"
        " adq>acq adr>arr ads>ass adt>att conl>coll conr>corr conm>comm conp>comp conb>comb"
        " inl>ill inr>irr inm>imm inb>imb inp>imp subc>succ subf>suff subg>sugg subm>summ"
        " subp>supp subr>surr obc>occ obf>off obp>opp ecf>eff disf>diff exs>ex"
    ).split()
)
_UNASSIMILATED = re.compile("^(?:" + "|".join(_PREFIXES) + ")")
_OLD_VO = re.compile("^(.{0,3}v)o(?=l[gnpst])")
_I_AFTER_PREFIX = re.compile("^(ab|ad|con|de|dis|e|in|ob|pro|re|sub|tra)ii(?=c)")
_MAY_VARY = re.compile("|".join([*_PREFIXES, *_PREFIXES.values(), ".{0,3}v[ou]l", ".{1,3}iic"]))


def latin_key(word: str) -> str:
    """A word of plain letters in lower case, with u for v and i for j."""
    return word.lower().replace("v", "u").replace("j", "i")


def usual_spelling(stem: str) -> str:
    """The spelling that stands for all of a stem's: adfer is affer, and volner is vulner."""
    assimilated = _UNASSIMILATED.sub(lambda found: _PREFIXES[found[0]], stem)
    return _I_AFTER_PREFIX.sub(r"\1i", _OLD_VO.sub(r"\1u", assimilated))


def spellings(stem: str) -> list[str]:
    """A stem as it is given, and then as other editors spell it."""
    if not _MAY_VARY.match(stem):  # a fast path
        return [stem]
    usual = usual_spelling(stem)
    return list(dict.fromkeys([stem, usual, *_older_spellings(usual)]))


def _older_spellings(stem: str) -> Iterator[str]:
    for apart, joined in _PREFIXES.items():
        # Not every ex- hides an s, and ill- or ann- in a short stem is no prefix: ille, annus.
        if stem.startswith(joined) and joined != "ex" and len(stem) > len(joined) + 1:
            yield apart + stem.removeprefix(joined)
    yield re.sub("^(.{0,3}v)u(?=l[gnpst])", r"\1o", stem)


def hosts(key: str) -> Iterator[tuple[str, str]]:
    """Each way to read a form's key as a word and an enclitic, first with no enclitic."""
    yield key, ""
    for enclitic in ENCLITICS:
        if key.endswith(enclitic) and len(key) > len(enclitic):
            yield key.removesuffix(enclitic), enclitic
