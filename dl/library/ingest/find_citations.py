"""The citations that a document makes, tagged and untagged."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate

from dl.citation.detect import detect, follow_ons
from dl.citation.names import Names
from dl.citation.parser import Mention, split_mentions
from dl.library.ingest.reading_texts import ReadingTexts
from dl.model.citations import Citation
from dl.model.errors import DlError
from dl.structure.text.reading_text import ReadingText
from dl.structure.units.document import Document

_APART = "\n|\n"  # no citation reaches across this


def find_citations(document: Document, texts: ReadingTexts, names: Names) -> list[Citation]:
    tagged = list(_tagged(document, texts))
    starts = [citation.start for citation in tagged]
    reach = list(accumulate((citation.end for citation in tagged), max))
    found = {}
    for reading, start, end, mention in _untagged(texts, tagged, names):
        span = reading.source_span(start, end)
        at = bisect_right(starts, span[1] - 1) - 1
        if at < 0 or reach[at] <= span[0]:
            known = names.work(mention.works[0]) if len(mention.works) == 1 else None
            target = f"{known.abbreviation if known else mention.name} {mention.place}"
            found[span] = Citation(*span, target, True, False, texts.snippet(*span))
    return sorted([*tagged, *found.values()])


def _tagged(document: Document, texts: ReadingTexts) -> Iterator[Citation]:
    rules = {
        e: rule for rule in document.mapping.citations[::-1] for e in document.select(rule.match)
    }
    elements = sorted(rules, key=document.offsets.before)
    for element, following in zip(elements, [*elements[1:], None], strict=False):
        rule = rules[element]
        (start, end) = document.offsets.span(element)
        if not (target := document.tree.first_string(rule.target, element)):
            continue
        if rule.comments:
            # The comment is the element's own text, or else what stands before the next lemma.
            until = document.end.char if following is None else document.offsets.span(following)[0]
            is_container = end - start > 2 * len(target) + 10
            comment = texts.between(start, end) if is_container else texts.between(end, until)
            yield Citation(start, start if is_container else end, target, False, True, comment)
        else:
            yield Citation(start, end, target, False, False, texts.snippet(start, end))


def _untagged(
    texts: ReadingTexts, tagged: list[Citation], names: Names
) -> Iterator[tuple[ReadingText, int, int, Mention]]:
    # All at once, because the citations around a doubtful one decide about it.
    readings = [*texts.main, *texts.notes]
    starts = [0, *accumulate(len(reading.text) + len(_APART) for reading in readings)]
    for start, end, mention in detect(_APART.join(r.text for r in readings), names):
        at = bisect_right(starts, start) - 1
        yield readings[at], start - starts[at], end - starts[at], mention
    for citation in tagged:
        reading = texts.holding(citation.start)
        position = reading.position(citation.end)
        if reading.text[position : position + 2].lstrip().startswith(";"):
            try:
                last = split_mentions(citation.target, names)[-1]
            except DlError:
                continue
            work = names.work(last.works[0]) if last.works else None
            style = work.style if work else "classical"
            yield from ((reading, *f) for f in follow_ons(reading.text, position, last, style))
