"""What the names of elements and attributes suggest, as regular expressions."""

import re
from functools import lru_cache

_ROLES = {
    "note": r".*note|fn|ftn|f|x|remark|gloss|scholi.*|annot.*|anm.*|comment|margin.*|nota"
    r"|desc",
    "heading": r"h[1-6]?|hd|.*head(ing|line)?|.*title|subt|.*subt|titul.*|titel|titre|caption"
    r"|rubric.*|.*berschrift",
    "speaker": r"speaker|who|sprecher|locuteur",
    "stage": r"stage.*|direction|didascal.*",
    "break": r"br|lb|linebreak|newline",
    "prefix": r"prefix",
    "suffix": r"suffix|pc|punct.*",
    "word": r"w|word|tok(en)?",
    "preformatted": r"pre|screen|.*listing|verbatim",
    "line": r"l|ln|line|verseline|zeile",
    "stanza": r"lg|stanza|strophe|linegroup|couplet",
    "speech": r"sp|speech",
    "block-quotation": r"blockquote|epigraph",
    "paragraph": r"p|par|para|paragraph|absatz|ab",
    "list": r".*list|list(bibl|app)|ul|ol",
    "item": r".*item|li",
    "table": r"table",
    "row": r"tr",
    "cell": r"cell|td|th",
    "deleted": r"del|deleted|deletion|struck|surplus",
    "added": r"add|ins|added|addition",
    "supplied": r"supplied",
    "unclear": r"unclear",
    "expansion": r"ex",
    "choice": r"choice|subst",
    "phrase": r"space",
    "gap": r"gap|lacuna",
    "place": r"place(name)?",
    "person": r"pers(on)?(name)?",
    "strong": r"b|bold|strong",
    "superscript": r"sup(erscript)?",
    "subscript": r"sub(script)?",
    "code": r"code|literal|tt",
    "emphasis": r"i|it|em|emph(asis)?|hi|italics?|foreign|term",
}
_UNITS = {
    "book": r"(bible)?book|bk|buch|liber|livre",
    "chapter": r"c|ch|chap(ter)?|kapitel|caput|chapitre",
    "verse": r"v|vs|vers(e|et)?",
    "line": r"l|lb|ln|line",
    "paragraph": r"p|par|para|paragraph",
    "section": r"sec|sect[0-9]?|section",
    "page": r"pb|pg|page|seite",
    "folio": r"fol(io)?|leaf|blatt",
    "column": r"cb|col(umn)?",
    "speech": r"sp|speech",
    "stanza": r"lg|stanza",
    "division": r"div[0-9]?",
    **{word: word for word in ("volume", "part", "act", "scene", "poem", "canto", "letter")},
    **{word: word for word in ("sonnet", "psalm", "article", "entry", "card")},
}
FIELDS = {
    "title": r".*title|titul.*|titel|titre|(bible|work|book|doc)?name",
    "author": r"author.?|creator|writer|poet|auctor|autor|auteur|byline",
    "editor": r"editor|contributors?",
    "translator": r"translator",
    "language": r"lang(uage)?(code)?",
    "date": r"(pub)?date|year",
    "publisher": r"publisher",
    "source": r"source",
    "licence": r"licen[cs]e|rights|copyright|availability|permissions",
}
HEADER = (
    r".*header|.*info(rmation)?|.*meta(data)?|fm|about|identification|colophon|imprint|facsimile"
)
EDITION = r"edition|transcription"
NUMBER = r"n|no|nr|.*num(ber|ero)?|ord(inal)?|seq|label"
NAME = r"n|.*name|key|code|label|lemma|sigl(um)?"
IDENTIFIER = r".*id|uid|key"
CLASS = r"(sub)?type|unit|class|kind|style|level"
HEADWORD = r"headword|hw|lemma|orth|term|form|word"
POINTER = r".*ref|anchor|ptr|link|img|image|graphic|fig(ure)?|.*call(out)?|index.*"
PHYSICAL_UNITS = ("page", "folio", "column", "card")
GROUPING_UNITS = ("paragraph", "stanza", "speech", "division")


def matches(pattern: str, name: str) -> bool:
    """Whether a name matches a pattern, ignoring its namespace, case and punctuation."""
    return re.fullmatch(pattern, re.sub(r"[\W_]", "", name.rpartition("}")[2].lower())) is not None


@lru_cache(maxsize=1024)
def role_named(name: str) -> str:
    """The role that a name suggests, if any: "note" for <footnote>."""
    return next((role for role, pattern in _ROLES.items() if matches(pattern, name)), "")


def unit_named(name: str) -> str:
    """The unit that a name suggests, if any: "verse" for <VERS> and for <verse-number>."""
    stem = re.sub(r"(?i)(?<=\w)[\W_]*(number|num|start|begin|break|mark(er)?)$", "", name)
    return next((unit for unit, pattern in _UNITS.items() if matches(pattern, stem)), "")
