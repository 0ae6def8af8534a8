"""How a reader wants a citation answered: language, version, scheme and numbering."""

from typing import NamedTuple

from dl.language.codes import language_code
from dl.model.errors import RequestError


class LookupOptions(NamedTuple):
    """How a reader wants a citation answered."""

    preferred: tuple[str, ...] = ()
    """Languages and versions, the most wanted first."""
    version: str = ""
    scheme: str = ""
    numbering: str = ""


def preferred_languages(lang: str) -> tuple[str, ...]:
    """Codes from a list such as "grc,lat"."""
    spellings = [each for each in lang.split(",") if each.strip()]
    for spelling in spellings:
        if not language_code(spelling):
            raise RequestError(f"{spelling!r} is not a language; give a code such as grc, la or en")
    return tuple(map(language_code, spellings))
