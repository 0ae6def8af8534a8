"""Finding the citations that a document makes, whether tagged or in running text."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate

from dl.citation.detection.scan import detect, follow_ons
from dl.citation.names import Names
from dl.citation.parser import Mention, split_mentions
from dl.library.ingest.reading_texts import ReadingTexts
from dl.library.ingest.verse_headings import find_verse_headings
from dl.model.citations import Citation
from dl.model.errors import DlError
from dl.model.spans import Span
from dl.structure.source.xpath import string_of
from dl.structure.text.reading_text import ReadingText
from dl.structure.units.document import Document
from dl.structure.units.parts import IndexedPart

_SEPARATOR = "\n|\n"  # no citation reaches across this
_MAX_TITLE_LENGTH = 60
# Words without punctuation between them, of which the first is not in lower case.
_TITLE_WORDS = re.compile(r"\b[^\W\da-z][\w'’ ]* $")


def find_citations(
    document: Document, texts: ReadingTexts, parts: Sequence[IndexedPart], names: Names
) -> list[Citation]:
    """A document's citations in order. One that overlaps a tagged citation is not counted again."""
    tagged = list(_tagged(document, texts))
    starts = [citation.start for citation in tagged]
    furthest_ends = list(accumulate((citation.end for citation in tagged), max))
    detected = {}
    for reading, start, end, mention in _untagged(texts, tagged, names):
        span = Span(*reading.source_span(start, end))
        last_before = bisect_right(starts, span.end - 1) - 1
        if last_before < 0 or furthest_ends[last_before] <= span.start:
            known = names.work(mention.works[0]) if len(mention.works) == 1 else None
            target = f"{known.abbreviation if known else mention.name} {mention.place}"
            snippet = texts.snippet(*span)
            longer_name = _longer_name(reading.text, start, mention.name)
            detected[span] = Citation(
                *span,
                target,
                detected=True,
                comments=False,
                snippet=snippet,
                longer_name=longer_name,
            )
    is_tagged_commentary = any(citation.comments for citation in tagged)
    headings = [] if is_tagged_commentary else find_verse_headings(texts, parts, names)
    return sorted([*tagged, *detected.values(), *headings])


def _longer_name(text: str, start: int, name: str) -> str:
    """The name at `start` with the words before it that may belong to one title; else empty."""
    before = _TITLE_WORDS.search(text, max(0, start - _MAX_TITLE_LENGTH), start)
    return before[0] + name if before and text.startswith(name, start) else ""


def _tagged(document: Document, texts: ReadingTexts) -> Iterator[Citation]:
    rules = {
        element: rule
        for rule in document.mapping.citations[::-1]
        for element in document.select(rule.match)
    }
    elements = sorted(rules, key=document.offsets.before)
    for element, following in zip(elements, [*elements[1:], None], strict=False):
        rule = rules[element]
        start, end = document.offsets.span(element)
        if not (target := document.tree.first_string(rule.target, element)):
            continue
        if rule.comments:
            # The comment is the element's own text, or else what stands before the next lemma.
            until = document.end.char if following is None else document.offsets.span(following)[0]
            is_container = string_of(element) not in ("", target)
            comment = texts.between(start, end) if is_container else texts.between(end, until)
            lemma_end = start if is_container else end
            yield Citation(start, lemma_end, target, detected=False, comments=True, snippet=comment)
        else:
            snippet = texts.snippet(start, end)
            yield Citation(start, end, target, detected=False, comments=False, snippet=snippet)


def _untagged(
    texts: ReadingTexts, tagged: list[Citation], names: Names
) -> Iterator[tuple[ReadingText, int, int, Mention]]:
    """Citations in running text, and those that continue a tagged one after a semicolon."""
    # The texts are searched as one, because a doubtful citation is judged by those around it.
    readings = [*texts.main, *texts.notes]
    starts = [0, *accumulate(len(reading.text) + len(_SEPARATOR) for reading in readings)]
    for start, end, mention in detect(_SEPARATOR.join(r.text for r in readings), names):
        index = bisect_right(starts, start) - 1
        yield readings[index], start - starts[index], end - starts[index], mention
    for citation in tagged:
        reading = texts.reading_at(citation.start)
        position = reading.position(citation.end)
        if reading.text[position : position + 2].lstrip().startswith(";"):
            try:
                last = split_mentions(citation.target, names)[-1]
            except DlError:
                continue
            work = names.work(last.works[0]) if last.works else None
            style = work.style if work else "classical"
            yield from (
                (reading, *follow_on)
                for follow_on in follow_ons(reading.text, position, last, style)
            )
