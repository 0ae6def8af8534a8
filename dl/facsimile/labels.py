"""The labels of folios and lines, where the source gives only names, or nothing."""

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import PurePosixPath
from urllib.parse import unquote

IMAGE_SUFFIXES = (".jpg", ".jpeg", ".png", ".tif", ".tiff", ".jp2", ".j2k", ".jpx", ".gif")
_FOLIO = re.compile(r"(?i)([0-9]+)(?:[ _.-]?([rv])(?:ecto|erso)?|([a-z]{1,3}))?(?![^\W_])")
_WITH_WORD = re.compile(r"(?i)\[?(?:(?:f|fol|folio|p|page|bl)\.?\s*)?([0-9]+)\s*([a-z]{0,3})\]?\.?")
_NUMBERED = re.compile(r"N?0*([0-9]{1,9})")  # Transkribus writes N001


def natural_key(name: str) -> str:
    """What sorts 2 before 10, and 2r before 2v."""
    return re.sub(r"\d+", lambda digits: digits.group().zfill(10), name)


def stem_of(reference: str) -> str:
    """An image's name without folders and extension, from a path of any system or a URL."""
    path = PurePosixPath(unquote(reference).replace("\\", "/"))
    return path.stem if path.suffix.lower() in IMAGE_SUFFIXES else path.name


def folio_labels(stated: Sequence[str], *names: Sequence[str]) -> list[str]:
    """The stated labels, filled in from the first list of names that tells the folios apart.

    "ms_f038v" gives "38v". Failing that a whole name serves, and failing that the folio's place.
    """
    places = [str(place) for place in range(1, len(stated) + 1)]
    spellings = _in_name, _in_name_or_plain, _plain
    options = [
        *([spell(name) for name in each] for spell in spellings for each in names),
        places,
    ]
    for option in options:
        labels = [own or other for own, other in zip(stated, option, strict=True)]
        counts = Counter(labels)
        if all(
            own or (label and counts[label] == 1) for own, label in zip(stated, labels, strict=True)
        ):
            return labels
    return [own or f"unnumbered{place}" for own, place in zip(stated, places, strict=True)]


def _in_name(name: str) -> str:
    if not (found := _FOLIO.findall(name)):
        return ""
    number, *sides = found[-1]
    return (number.lstrip("0") or "0") + "".join(sides).lower()


def _in_name_or_plain(name: str) -> str:
    return _in_name(name) or _plain(name)


def _plain(name: str) -> str:
    """Without the signs that mean a range or a list in a citation."""
    return "_".join(re.findall(r"[^\W_]+", name))


def bare_label(label: str) -> str:
    """Both "fol. 38 v" and "[38v]" are cited as "38v"."""
    return found[1] + found[2] if (found := _WITH_WORD.fullmatch(label)) else label


def line_labels(stated: Sequence[str]) -> list[str]:
    """Unnumbered lines are counted on. Where numbers restart in each column, all are counted."""
    labels = []
    last = 0
    for label in stated:
        number = _NUMBERED.fullmatch(label)
        last = int(number[1]) if number else last + (not label)
        labels.append(str(last) if number or not label else label)
    is_unique = len(set(labels)) == len(labels)
    return labels if is_unique else [str(place) for place in range(1, len(labels) + 1)]
