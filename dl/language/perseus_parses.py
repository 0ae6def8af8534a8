"""Tables of parses from Perseus: treebanks, and Morpheus's analyses as XML or as in Diogenes."""

import io
import re
import unicodedata
from collections.abc import Iterator
from itertools import chain, islice

from lxml import etree

from dl.language.codes import language_code
from dl.language.greek import from_beta_code, has_greek
from dl.language.parse_codes import describe_morpheus, describe_perseus
from dl.model.errors import DocumentError
from dl.model.words import Parse

DIOGENES_LINE = re.compile(r"[^\t{]+\t\{")

_DIOGENES_ANALYSIS = re.compile(r"\{-?\d+ \d+ ([^\t}]+)\t([^\t}]*)\t([^}]*)}(?:\[\d+])*")
_BETA_CODE_ACCENT = re.compile(r"[/\\=()]")
_SAMPLE = 2000
_HOMONYM_NUMBER = re.compile(r"(?<=\D)#?\d+$")
_MORPHEUS_FEATURES = ("person", "number", "tense", "mood", "voice", "case", "gender", "degree")
_XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"


def read_xml_parses(data: bytes, name: str) -> Iterator[Parse]:
    """Yield the parses of a treebank, or of a file such as greek.morph.xml."""
    elements = etree.iterparse(
        io.BytesIO(data), events=("start", "end"), resolve_entities=False, no_network=True
    )
    try:
        _, root = next(elements)
        kind = etree.QName(root).localname
        if kind == "treebank":
            language = language_code(root.get(_XML_LANG, ""))
            parses = (_treebank_word(word, name, language) for word in _ended(elements, "word"))
        elif kind == "analyses":
            parses = (_morpheus_analysis(each, name) for each in _ended(elements, "analysis"))
        else:
            raise DocumentError(
                f"{name}: its root is <{kind}>; a table of parses has <treebank> or <analyses>"
            )
        yield from _tidied(filter(None, parses))
    except etree.XMLSyntaxError as error:
        raise DocumentError(f"{name} is not well-formed XML: {error.msg}") from None


def _ended(events: Iterator[tuple[str, etree._Element]], name: str) -> Iterator[etree._Element]:
    """Each element with a name, once it is read. Earlier ones are dropped, to save memory."""
    for event, element in events:
        if event == "end" and str(element.tag).rpartition("}")[2] == name:
            yield element
            element.clear()
            while (earlier := element.getprevious()) is not None:
                earlier.getparent().remove(earlier)  # type: ignore[union-attr]


def _treebank_word(word: etree._Element, name: str, language: str) -> Parse | None:
    """None for punctuation, a word that the annotator supplied, and one not yet annotated."""
    code = word.get("postag", "")
    lemma = word.get("lemma", "")
    if not lemma or code.startswith("u") or word.get("artificial") or word.get("insertion_id"):
        return None
    if not word.get("form"):
        raise DocumentError(f"{name}: line {word.sourceline}: a word lacks its form")
    description = describe_perseus(code) or code.strip("-_")
    return Parse(word.get("form", ""), lemma, description, language=language)


def _morpheus_analysis(analysis: etree._Element, name: str) -> Parse:
    given = {str(child.tag).rpartition("}")[2]: (child.text or "").strip() for child in analysis}
    if not given.get("form") or not given.get("lemma"):
        raise DocumentError(f"{name}: line {analysis.sourceline}: an analysis lacks form or lemma")
    features = " ".join(given.get(each, "") for each in _MORPHEUS_FEATURES)
    remarks = f"{given.get('dialect', '')} {given.get('feature', '')}"
    description = describe_morpheus(given.get("pos", ""), features, remarks)
    return Parse(given["form"], given["lemma"], description, is_attested=False)


def read_diogenes(lines: list[tuple[int, str]], name: str) -> Iterator[Parse]:
    """Yield the parses of greek-analyses.txt or latin-analyses.txt, given as numbered lines."""
    return _tidied(parse for number, line in lines for parse in _diogenes(line, number, name))


def _diogenes(line: str, number: int, name: str) -> Iterator[Parse]:
    form, _, rest = line.partition("\t")
    if not rest or _DIOGENES_ANALYSIS.sub("", rest).strip():
        raise DocumentError(f"{name}: line {number} is not a form followed by analyses in braces")
    for spelled, meaning, parse in _DIOGENES_ANALYSIS.findall(rest):
        lemma = spelled.partition(",")[2] or spelled  # the form with its lengths may come first
        features, _, remarks = parse.partition("(")
        description = describe_morpheus("", features, re.sub("[()]", " ", remarks))
        yield Parse(form.lstrip("!"), lemma, description, False, meaning.strip())


def _tidied(parses: Iterator[Parse]) -> Iterator[Parse]:
    """Parses in Unicode, without numbers of homonyms. The first ones show if it is Beta Code."""
    sample = list(islice(parses, _SAMPLE))
    lemmas = [parse.lemma for parse in sample]
    accented = sum(bool(_BETA_CODE_ACCENT.search(lemma)) for lemma in lemmas)
    is_beta_code = accented * 2 > len(lemmas) and not has_greek("".join(lemmas))
    for parse in chain(sample, parses):
        words = (parse.form, _HOMONYM_NUMBER.sub("", parse.lemma))
        form, lemma = (_in_unicode(word, is_beta_code) for word in words)
        yield parse._replace(form=form, lemma=lemma)


def _in_unicode(word: str, is_beta_code: bool) -> str:
    word = re.sub("[_^]", "", word)  # marks of length
    return from_beta_code(word) if is_beta_code else unicodedata.normalize("NFC", word)
