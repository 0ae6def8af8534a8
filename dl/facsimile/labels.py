"""Labels for folios and lines, made from file names or by counting where a source has none."""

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
    """A sort key that puts 2 before 10, and 2r before 2v."""
    return re.sub(r"\d+", lambda digits: digits.group().zfill(10), name)


def stem_of(reference: str) -> str:
    """An image's name without folders and extension, from a path of any system or a URL."""
    path = PurePosixPath(unquote(reference).replace("\\", "/"))
    return path.stem if path.suffix.lower() in IMAGE_SUFFIXES else path.name


def folio_labels(stated: Sequence[str], *names: Sequence[str]) -> list[str]:
    """The stated labels, filled in from the first list of names that tells the folios apart.

    "ms_f038v" gives "38v". Failing that a whole name serves, and failing that the folio's place.
    """
    positions = [str(position) for position in range(1, len(stated) + 1)]
    spellings = _number_in_name, _number_or_name, _citable_name
    options = [
        *([spell(name) for name in name_list] for spell in spellings for name_list in names),
        positions,
    ]
    for option in options:
        labels = [given or other for given, other in zip(stated, option, strict=True)]
        counts = Counter(labels)
        if all(
            given or (label and counts[label] == 1)
            for given, label in zip(stated, labels, strict=True)
        ):
            return labels
    return [
        given or f"unnumbered{position}" for given, position in zip(stated, positions, strict=True)
    ]


def _number_in_name(name: str) -> str:
    """The last folio number in a name ("ms_f038v" gives "38v"), or ""."""
    if not (matches := _FOLIO.findall(name)):
        return ""
    number, *sides = matches[-1]
    return (number.lstrip("0") or "0") + "".join(sides).lower()


def _number_or_name(name: str) -> str:
    return _number_in_name(name) or _citable_name(name)


def _citable_name(name: str) -> str:
    """A name without the signs that mean a range or a list in a citation."""
    return "_".join(re.findall(r"[^\W_]+", name))


def bare_label(label: str) -> str:
    """A folio's label as it is cited: both "fol. 38 v" and "[38v]" give "38v"."""
    return match[1] + match[2] if (match := _WITH_WORD.fullmatch(label)) else label


def line_labels(stated: Sequence[str]) -> list[str]:
    """A unique label for each line of a folio. An unlabelled line takes the next number.

    If labels repeat, as where numbers restart in each column, all lines are numbered from 1.
    """
    labels = []
    last = 0
    for label in stated:
        number = _NUMBERED.fullmatch(label)
        if number:
            last = int(number[1])
        elif not label:
            last += 1
        labels.append(str(last) if number or not label else label)
    is_unique = len(set(labels)) == len(labels)
    return labels if is_unique else [str(position) for position in range(1, len(labels) + 1)]
