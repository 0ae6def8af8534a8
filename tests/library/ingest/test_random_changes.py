"""Whatever is done to a folder, the library reads as a fresh one would, and its links stay true."""

import random
from dataclasses import dataclass, replace
from itertools import count

import pytest

from dl import Library
from dl.library.admin.backup import back_up
from dl.library.admin.edit_catalogue import set_property
from dl.library.admin.restore import restore
from dl.library.context import LibraryContext
from dl.web.app import create_app
from tests.documents import tei

TITLES = ("Harbour Songs", "Mountain Letters", "Quiet Fields", "Winter Hymns", "Glass Bells")
STEPS = 12


@dataclass(frozen=True)
class Text:
    """One file. Its `mark` is a word that no other file has, and that no change takes away."""

    mark: str
    work: int
    book: int
    words: tuple[str, ...]


class Collection:
    """A folder that is changed at random, its library, and all that the library has promised."""

    def __init__(self, root, seed):
        self.root = root
        self.random = random.Random(seed)
        self.numbers = count(1)
        self.folder = root / "texts"
        self.folder.mkdir()
        self.library = Library(root / "library")
        self.context = LibraryContext(root / "library")
        self.client = create_app(root / "library").test_client()
        self.files = {}
        self.headers = {}
        self.links = {}
        self.abbreviations = {}
        self.saved = None

    def some_file(self):
        return self.random.choice(sorted(self.files))

    def word(self):
        return "".join(self.random.choices("bcdfgklmnprst", k=7))

    def add(self):
        work = self.random.randrange(len(TITLES))
        self.headers.setdefault(work, (TITLES[work], f"Ann {TITLES[work].split()[0]}son"))
        number = next(self.numbers)
        words = tuple(self.word() for _ in range(30))
        self.files[f"{number}.xml"] = Text(f"mark{self.word()}", work, number, words)

    def edit(self):
        name = self.some_file()
        words = list(self.files[name].words)
        words[self.random.randrange(len(words))] = self.word()
        self.files[name] = replace(self.files[name], words=tuple(words))

    def retitle(self):
        work = self.files[self.some_file()].work
        title, author = self.headers[work]
        choices = [(f"{title}e", author), (title, f"{author}e")]
        self.headers[work] = self.random.choice(choices)

    def rename(self):
        text = self.files.pop(self.some_file())
        self.files[f"{next(self.numbers)}.xml"] = text

    def swap(self):
        one, other = self.some_file(), self.some_file()
        self.files[one], self.files[other] = self.files[other], self.files[one]

    def overwrite(self):
        text = self.files.pop(self.some_file())
        self.files[self.some_file() if self.files else "0.xml"] = text

    def delete(self):
        del self.files[self.some_file()]

    def edit_record(self):
        text = self.files[self.some_file()]
        abbreviation = f"X{self.word()}."
        work = self.library.passage(self.citation(text)).work
        set_property(self.context, f"work:{work}", "abbreviation", [abbreviation])
        self.abbreviations[work] = (abbreviation, text.mark)

    def back_up(self):
        target = self.root / f"backup{next(self.numbers)}"
        back_up(self.context, target)
        self.saved = (target, dict(self.links), dict(self.abbreviations))

    def restore(self):
        if self.saved:
            restore(self.root / "library", self.saved[0])
            self.links, self.abbreviations = map(dict, self.saved[1:])

    def citation(self, text):
        return f"{self.headers[text.work][0]} {text.book}.1"

    def write_files(self):
        for path in self.folder.iterdir():
            path.unlink()
        for name, text in self.files.items():
            title, author = self.headers[text.work]
            line = " ".join((text.mark, *text.words))
            body = f'<div type="book" n="{text.book}"><l n="1">{line}</l></div>'
            (self.folder / name).write_text(tei(body, title, author=author))

    def step(self):
        """Make a few changes to the folder, add it, and check all that must hold."""
        if self.files:
            self.random.choice([self.edit_record, self.back_up, self.restore, lambda: None])()
        changes = [self.add, self.add, self.edit, self.retitle, self.rename]
        changes += [self.swap, self.overwrite, self.delete]
        for change in self.random.choices(changes, k=self.random.randint(1, 3)):
            (change if self.files else self.add)()
        self.write_files()
        prune = self.random.random() < 0.5
        report = self.library.add(self.folder, prune=prune)
        assert not report.refused or not self.files
        self.check_links()
        self.check_texts()
        if prune and self.random.random() < 0.5:
            self.check_against_a_fresh_library()

    def check_texts(self):
        for text in self.files.values():
            passage = self.library.passage(self.citation(text))
            assert passage.text.split() == [text.mark, *text.words]
            link = self.client.get("/read", query_string={"q": passage.citation}).location
            assert self.links.setdefault(link.partition("#")[0], text.mark) == text.mark
        by_mark = {text.mark: text for text in self.files.values()}
        for abbreviation, mark in self.abbreviations.values():
            if mark in by_mark:
                assert mark in self.library.passage(f"{abbreviation} {by_mark[mark].book}.1").text

    def check_links(self):
        present = {text.mark for text in self.files.values()}
        for link, mark in self.links.items():
            answer = self.client.get(link, follow_redirects=True)
            if answer.status_code != 410 or mark in present:
                assert (answer.status_code, mark in answer.text) == (200, True), link

    def check_against_a_fresh_library(self):
        with Library(self.root / f"fresh{next(self.numbers)}") as fresh:
            fresh.add(self.folder)
            assert contents(self.library) == contents(fresh)


def contents(library):
    """Each work's title and author, with the text of each of its versions."""
    return sorted(
        (work.title, work.author, [[u.text for u in library.units(v)] for v in work.versions])
        for work in library.works()
    )


@pytest.mark.parametrize("seed", [0, 9])
def test_random_changes_lose_no_text_statement_or_link(tmp_path, seed):
    collection = Collection(tmp_path, seed)
    for _ in range(STEPS):
        collection.step()
