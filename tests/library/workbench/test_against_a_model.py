"""Any run of edits leaves what a few lists say that it should."""

import copy
import re
import shutil
import tempfile
from itertools import count
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

import dl
from dl.facsimile.editing.links import link_of
from dl.facsimile.geometry import box_of
from dl.library.folios.queries import text_in
from dl.library.ingest.reindex import reindex
from dl.library.workbench import edits
from dl.library.workbench.session import StaleError
from dl.markup import read
from dl.model.errors import MarkupError
from tests.library.workbench.editions import Editor, Text, encoded, row

FOLIOS = {"1r": ["ab cd", "ef gh", "ij"], "1v": [], "2r": ["kl mn", "op"]}
PICK, FOLIO = st.integers(0, 59), st.sampled_from([0, 0, 0, 1, 2])


class Model:
    """A folio is a list of lines. No letter occurs twice, so a tag is the set of its letters."""

    def __init__(self):
        self.folios = [
            [{"text": text, "outline": row(at), "links": []} for at, text in enumerate(texts)]
            for texts in FOLIOS.values()
        ]
        self.tags = []

    def before(self, folio, line, at):
        """The letters before a place."""
        lines = [each["text"] for own in self.folios[:folio] for each in own]
        lines += [each["text"] for each in self.folios[folio][:line]]
        lines += [each["text"][:at] for each in self.folios[folio][line : line + 1]]
        return set("".join(lines)) - {" "}

    def across(self, *place):
        before = self.before(*place)
        return [tag for tag in self.tags if tag["letters"] & before and tag["letters"] - before]

    def forget(self, text):
        for tag in self.tags:
            tag["letters"] -= set(text)
        self.tags = [tag for tag in self.tags if tag["letters"]]

    def splice(self, folio, line, start, end, new):
        old = self.folios[folio][line]["text"]
        first = old[start:end][:1].strip()
        heirs = (
            [t for t in self.tags if first in t["letters"]]
            if first
            else self.across(folio, line, start)
        )
        for tag in heirs:
            tag["letters"] |= set(new) - {" "}
        self.folios[folio][line]["text"] = old[:start] + new + old[end:]
        self.forget(old[start:end])

    def move(self, folio, line, to):
        """Two stretches change places. A tag stays whole where it ran on at both sides of a seam."""
        cuts = (to, line, line + 1) if to < line else (line, line + 1, to + 1)
        heads = [self.before(folio, cut, 0) for cut in cuts]
        first, middle, last = (self.across(folio, cut, 0) for cut in cuts)
        torn = []
        for tag in self.tags:
            own = tag["letters"]
            parts = [
                own & heads[0],
                own & heads[2] - heads[1],
                own & heads[1] - heads[0],
                own - heads[2],
            ]
            seams = [(), (first, middle), (last, first), (middle, last)]
            for part, seam in zip(parts, seams, strict=True):
                if seam and all(any(tag is other for other in side) for side in seam):
                    torn[-1]["letters"] |= part
                else:
                    torn.append(tag | {"letters": part})
        self.tags = [tag for tag in torn if tag["letters"]]
        self.folios[folio].insert(to, self.folios[folio].pop(line))

    def is_in_the_way(self, hierarchy, letters):
        kin = (tag["letters"] for tag in self.tags if tag["hierarchy"] == hierarchy)
        return any(own & letters and own - letters and letters - own for own in kin)


class Edits(RuleBasedStateMachine):
    @initialize(style=st.sampled_from(["lb", "l", "sourceDoc"]))
    def begin(self, style):
        self.model, self.letters = Model(), map(chr, count(0x4E00))
        self.open(encoded(style, FOLIOS))

    def open(self, xml):
        self.text = Text(xml)

    def do(self, action, folio, **fields):
        self.text.do(action, folio, **fields)

    def xml(self):
        return self.text.xml

    def page(self, folio):
        return self.text.page(folio)

    def pick(self, folio, number):
        """A folio that has lines, and one of them."""
        folio = folio if self.model.folios[folio] else 0
        lines = self.model.folios[folio]
        return folio, number % len(lines), lines[number % len(lines)]

    @rule(folio=FOLIO, at=PICK, has_text=st.booleans(), has_zone=st.booleans())
    def add(self, folio, at, has_text, has_zone):
        at %= len(self.model.folios[folio]) + 1
        text = f"{next(self.letters)} {next(self.letters)}" * (has_text or not has_zone)
        new = {"text": text, "outline": row(at % 9) if has_zone else None}
        self.do("add", folio, at=at, lines=[new])
        for tag in self.model.across(folio, at, 0):
            tag["letters"] |= set(text) - {" "}
        self.model.folios[folio].insert(at, new | {"links": []})

    @rule(folio=FOLIO, line=PICK, start=PICK, length=st.integers(0, 5), adds=st.booleans())
    def correct(self, folio, line, start, length, adds):
        folio, line, own = self.pick(folio, line)
        start %= len(own["text"]) + 1
        end = min(start + length, len(own["text"]))
        new = next(self.letters) * (adds or start == end)
        text = own["text"][:start] + new + own["text"][end:]
        if text == " ".join(text.split()) and (text or own["outline"]):
            self.do("text", folio, line=line, text=text)
            self.model.splice(folio, line, start, end, new)

    @rule(folio=FOLIO, line=PICK, place=st.integers(0, 12))
    def reshape(self, folio, line, place):
        folio, line, own = self.pick(folio, line)
        if own["outline"] != row(place):
            self.do("shape", folio, lines=[{"line": line, "outline": row(place)}])
            own["outline"] = row(place)

    @rule(folio=FOLIO, line=PICK, to=PICK)
    def move(self, folio, line, to):
        folio, line, _ = self.pick(folio, line)
        if (to := to % len(self.model.folios[folio])) != line:
            self.do("move", folio, line=line, to=to)
            self.model.move(folio, line, to)

    @rule(folio=FOLIO, line=PICK, at=PICK)
    def split(self, folio, line, at):
        folio, line, own = self.pick(folio, line)
        text = own["text"]
        if text and (at := at % len(text)):
            self.do("split", folio, line=line, at=at)
            second = {"text": text[at:].strip(), "outline": None, "links": own["links"]}
            own |= {"text": text[:at].strip(), "links": []}
            self.model.folios[folio].insert(line + 1, second)

    @rule(folio=FOLIO, line=PICK)
    def delete(self, folio, line):
        folio, line, _ = self.pick(folio, line)
        if folio or self.model.folios[0][1:]:
            self.do("delete", folio, line=line)
            self.model.forget(self.model.folios[folio].pop(line)["text"])

    @rule(folio=FOLIO, line=PICK, removes=st.booleans())
    def link(self, folio, line, removes):
        folio, line, own = self.pick(folio, line)
        if removes and own["links"]:
            self.do("unlink", folio, line=line, link=0)
            del own["links"][0]
        else:
            self.do("link", folio, line=line, kind="note", value=f"note {len(own['links'])}")
            own["links"].append(f"note {len(own['links'])}")

    @rule(folio=FOLIO, ends=st.tuples(PICK, PICK), hierarchy=st.sampled_from(["one", "two"]))
    def tag(self, folio, ends, hierarchy):
        lines = self.model.folios[folio]
        spots = [
            (n, at) for n, own in enumerate(lines) for at, c in enumerate(own["text"]) if c != " "
        ]
        if not spots:
            return
        start, (line, at) = sorted(spots[end % len(spots)] for end in ends)
        letters = self.model.before(folio, line, at + 1) - self.model.before(folio, *start)
        fields = {"hierarchy": hierarchy, "element": "seg"}
        fields["spans"] = [{"start": list(start), "end": [line, at + 1]}]
        if self.model.is_in_the_way(hierarchy, letters):
            with pytest.raises(MarkupError, match="would overlap <seg>"):
                self.do("tag", folio, **fields)
        else:
            self.do("tag", folio, **fields)
            self.model.tags.append({"hierarchy": hierarchy, "letters": letters})

    @rule(folio=FOLIO, ends=st.tuples(PICK, PICK))
    def tag_again(self, folio, ends):
        self.tag(folio, ends, "one")  # so that tags are many, and get in each other's way

    @rule(folio=FOLIO, number=PICK)
    def untag(self, folio, number):
        page = self.page(folio)
        if page.tags:
            node = page.tags[number % len(page.tags)].node
            letters = _letters(page.stream.text(*page.stream.extents[node]))
            self.do("untag", folio, tag=number % len(page.tags), element="seg")
            self.model.tags.remove({"hierarchy": node.hierarchy, "letters": letters})

    @invariant()
    def the_lines_agree(self):
        for folio, expected in enumerate(self.model.folios):
            page = self.page(folio)
            assert expected == [
                {
                    "text": line.text,
                    "outline": line.place and [list(point) for point in line.place.outline],
                    "links": [link_of(page, note).value for note in line.links],
                }
                for line in page.lines
            ]

    @invariant()
    def the_master_has_the_tags_and_no_spare_zone(self):
        master = read(self.xml())
        found = [(e.hierarchy, sorted(_letters(master.text_of(e)))) for e in master.named("seg")]
        assert sorted(found) == sorted(
            (t["hierarchy"], sorted(t["letters"])) for t in self.model.tags
        )
        outlined = [line for lines in self.model.folios for line in lines if line["outline"]]
        assert len(master.named("zone")) == len(outlined)


def _letters(text):
    """Without the notes, which stand in the text too."""
    return set(re.sub(r"note \d+|\s", "", text))


class StoredEdits(Edits):
    """The same through a library, with its history and its indexes."""

    def open(self, xml):
        self.folder = Path(tempfile.mkdtemp())
        (self.folder / "codex.xml").write_text(xml, "utf-8")
        self.library = dl.Library(self.folder / "library")
        self.library.add(self.folder / "codex.xml")
        self.editor, self.done, self.undone = Editor(self.folder / "library"), [], []

    def teardown(self):
        if hasattr(self, "folder"):
            shutil.rmtree(self.folder)

    def do(self, action, folio, **fields):
        earlier = self.editor.session().revision
        self.editor.do(action, list(FOLIOS)[folio], **fields)
        self.done.append(copy.deepcopy(self.model))
        self.undone.clear()
        with pytest.raises(StaleError):
            edits.undo(self.editor.context, "codex", {"revision": earlier})

    def xml(self):
        return self.editor.session().xml

    def page(self, folio):
        return self.editor.session(list(FOLIOS)[folio]).page

    @precondition(lambda self: self.done)
    @rule()
    def undo(self):
        self.editor.undo()
        self.undone.append(self.model)
        self.model = self.done.pop()

    @precondition(lambda self: self.undone)
    @rule()
    def redo(self):
        self.editor.redo()
        self.done.append(self.model)
        self.model = self.undone.pop()

    @rule()
    def reindexing_changes_nothing(self):
        before = self.records()
        assert not reindex(self.editor.context).refused
        assert self.records() == before

    def records(self):
        manuscript = self.editor.session().manuscript
        return [manuscript.tree.rows(folio) for folio in manuscript.folios()]

    @invariant()
    def the_indexes_agree(self):
        manuscript = self.editor.session().manuscript
        assert self.editor.session().state.step == len(self.done)
        for label, lines in zip(FOLIOS, self.model.folios, strict=True):
            for number, line in enumerate(lines, 1):
                if line["text"]:
                    assert self.library.passage(f"Codex {label}.{number}").text == line["text"]
                if line["text"] and line["outline"]:
                    found = text_in(manuscript, manuscript.folio(label), box_of(line["outline"]))
                    assert line["text"] in found.text.split("\n")


_SLOW = list(HealthCheck)
TestEdits, TestStoredEdits = Edits.TestCase, StoredEdits.TestCase
TestEdits.settings = settings(max_examples=40, stateful_step_count=25, suppress_health_check=_SLOW)
TestStoredEdits.settings = settings(
    max_examples=5, stateful_step_count=20, suppress_health_check=_SLOW
)
