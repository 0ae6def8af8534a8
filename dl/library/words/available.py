"""What a library has for the word tools to work with: imported lists, and indexed languages."""

from dl.library.context import LibraryContext
from dl.library.search.analyses import text_languages
from dl.library.search.lexicons import prepare_lexicons
from dl.model.parts import Part, Version
from dl.store.blocks import Blocks
from dl.store.lists import Lists
from dl.store.tagged_words import TaggedWords


def list_kinds(library: LibraryContext) -> set[str]:
    """Return the kinds of list that the library has, such as "places" and "terms"."""
    return Lists(library.database).kinds()


def term_titles(library: LibraryContext) -> list[str]:
    """Return the titles of all listed terms, in alphabetical order."""
    return Lists(library.database).titles("terms")


def reference_works(library: LibraryContext) -> list[Version]:
    """Return the versions whose headwords serve as terms."""
    names = (listed.name for listed in Lists(library.database).all() if listed.kind == "headwords")
    return [version for name in names if (version := library.records.version(name))]


def searchable_languages(library: LibraryContext) -> list[str]:
    """Return the sorted codes of the languages of the indexed texts."""
    return sorted({part.language for part in Blocks(library.database).held()} - {""})


def prepare_word_tools(library: LibraryContext) -> None:
    """Build the lexicons of the library's languages now, so that no reader waits for them."""
    prepare_lexicons(library.read(lambda: text_languages(library)))


def has_tagged_words(library: LibraryContext, part: Part) -> bool:
    """Return whether a part gives its own lemmas, parses or Strong's numbers."""
    return TaggedWords(library.database).has_any(part.id)


def indexed_language(library: LibraryContext, part: Part) -> str:
    """Return the language under which a part's words were indexed."""
    return Blocks(library.database).language(part)
