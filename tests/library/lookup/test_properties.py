"""On generated documents: fragments parse, labels resolve, and chunks lose and repeat nothing."""

import random

import pytest

from dl.library.lookup.chunks import Chunker
from dl.library.lookup.fragments import fragment_of
from dl.library.lookup.places.find_place import PlaceFinder
from dl.library.lookup.places.find_unit import match_of
from dl.library.lookup.selection import UnitRange
from tests.documents import tei, text_content

WORDS = ("λόγος", "a&amp;b", "𐌰𐌱", "word", "\r\n", "<![CDATA[</p>]]>", "<!--<l>-->", "&#x3c;", " ")
LABELS = ("pr", "194a", "3.1", "A", "a", "x y", "IV", "2-3")


class Generator:
    def __init__(self, seed):
        self.rng, self.numbers = random.Random(seed), {}

    def label(self, unit):
        self.numbers[unit] = self.numbers.get(unit, 0) + self.rng.choice((0, 1, 1, 1, 1, 1, 1, 4))
        odd = self.rng.choice(LABELS) if self.rng.random() < 0.1 else self.numbers[unit]
        return "" if self.rng.random() < 0.1 else f' n="{odd}"'

    def inline(self, depth=0):
        roll = self.rng.random()
        if roll < 0.25:
            unit = self.rng.choice(("section", "section", "chapter", "card", "page"))
            start = "<pb" if unit == "page" else f'<milestone unit="{unit}"'
            return start + self.label(unit) + self.rng.choice(("/>", " />"))
        if roll < 0.45 and depth < 3:
            name = self.rng.choice(("hi", "x:q", "note", "del"))
            return f"<{name} x:a='>/>' >{self.several(self.inline, depth + 1)}</{name} >"
        return self.rng.choice(WORDS) + " "

    def block(self, depth=0):
        name = self.rng.choice(("div", "div", "p", "l", "head") if depth < 3 else ("p", "l"))
        inner = self.several(self.block, depth + 1) if name == "div" else self.several(self.inline)
        return f"<{name}{self.label(name + str(depth))}>{inner}</{name}>\n"

    def several(self, make, *arguments):
        return "".join(make(*arguments) for _ in range(self.rng.randint(0, 4)))


@pytest.fixture(params=range(40))
def generated(request, add, context):
    """A part, and the text of its source's <text>, found by lxml alone."""
    generator = Generator(request.param)
    body = "<p>word</p>" + "".join(generator.block() for _ in range(4))
    add(tei(body, root='xmlns:x="urn:x"').encode())
    return context.parts.of_version("sample")[0], text_content(f'<t xmlns:x="urn:x">{body}</t>')


def test_chunks_tile_the_text_and_every_label_leads_to_its_unit(
    generated, context, library, client
):
    part, whole = generated
    for name in Chunker(context, part).choices:
        check_chunks(context, Chunker(context, part, name), whole)
    place_finder = PlaceFinder(context, context.records.work(part.work), [part])
    for position, scheme in enumerate(part.schemes):
        table = context.lookup.table(part, position)
        units = table.starting_between(0, part.end.char + 1)
        assert len(units) == sum(level.count for level in scheme.levels)
        for unit in units:
            hit = match_of(table, unit)
            selection = place_finder.selection([UnitRange(hit, hit)])
            assert (
                place_finder.addressed(selection.reference, scheme.name).pieces[0].first.first
                == unit
            )
            own = whole[unit.start.char - part.start.char : unit.end.char - part.start.char]
            assert text_content(library.passage(selection.citation).xml) == own
    last = (
        f"/read/sample/{selection.reference}?scheme={scheme.name}"
        if part.schemes
        else "/read/sample"
    )
    assert client.get(last).status_code == 200


def check_chunks(context, chunker, whole):
    chunks = [chunker.first()]
    while following := chunker.after(chunks[-1]):
        assert chunker.before(following) == chunks[-1]
        chunks.append(following)
    assert "".join(text_content(fragment_of(context, chunk.stretch)) for chunk in chunks) == whole
    for chunk in chunks:
        start, end = chunk.stretch.start.char, chunk.stretch.end.char
        assert start == end or chunker.holding(start) == chunker.holding(end - 1) == chunk
