"""Seeded damage to inputs that work. With DL_THOROUGH=100 there is a hundred times as much."""

import copy
import random
import re
import traceback
from pathlib import Path

from lxml import etree

from dl import DlError
from tests.stock import THOROUGH

ODD = (
    *("", " ", "\0", "\t", "\r\n", "\x1b", "\x7f", "\x85", "\ufeff", "\uffff", "\u202e", "\u0301"),
    *("0", "-1", "1", "2", "007", "1.5", "1e999", "nan", "inf", "9" * 9, "9" * 19, "9" * 5000),
    *(
        "²",
        "٣",
        "Ⅷ",
        "İ",
        "ß",
        "ς",
        "ᾂ",
        "𐌰",
        "ﬃ",
        "a" * 300,
        "ff",
        "iv",
        "%00",
        "%ff",
        "../",
        "//",
    ),
    *"\"'\\/%_*?~^$#@&|<>=:;,.-–+!()[]{}`",
    *("(" * 400, "<a>" * 400, "[[", "]]>", "<!--", "&amp;", "&#0;", "$1", "%1", "~2", "@a[1]"),
    *(" OR ", " AND ", " NOT ", " NEAR/3 ", "lemma:", "work:", "urn:cts:", "urn:dl:", "pct:", "1-"),
)
_TOKEN = re.compile(r"\w+|\W")


def damaged(random, text, others=()):
    """One to three tokens are replaced, added, dropped or repeated."""
    tokens = _TOKEN.findall(text)
    for _ in range(random.choice((1, 1, 2, 3))):
        at = random.randint(0, len(tokens))
        borrowed = _TOKEN.findall(random.choice([text, *others])) or [""]
        new = [random.choice(random.choice((ODD, borrowed)))]
        end = at + random.choice((0, 1, 1, 2))
        tokens[at:end] = random.choice((new, new, new, [], tokens[at:end] * 3))
    return "".join(tokens)


def rearranged(random, xml):
    """Still well formed: attributes change, and elements are dropped, doubled, moved or renamed."""
    root = etree.fromstring(xml.encode())
    for _ in range(random.choice((1, 1, 2, 4))):
        if not (elements := list(root.iterdescendants(etree.Element))):
            break
        one, other = random.choice(elements), random.choice(elements)
        attributes = [(each, name) for each in elements for name in each.attrib]
        try:
            match random.randrange(9):
                case 0:
                    one.getparent().remove(one)
                case 1:
                    other.insert(0, copy.deepcopy(one))
                case 2:
                    one.tag = other.tag
                case 3:
                    one.text = damaged(random, one.text or "")
                case 4 if attributes:
                    owner, name = random.choice(attributes)
                    del owner.attrib[name]
                case _ if attributes:
                    owner, name = random.choice(attributes)
                    owner.set(
                        name, random.choice((damaged(random, owner.get(name)), random.choice(ODD)))
                    )
        except ValueError:
            continue  # a character that XML forbids
    return etree.tostring(root, encoding="unicode")


def fuzz(count, make, attempt, known=DlError):
    """Fails with one example for each place that raised an unknown error."""
    chance, faults, accepted = random.Random(THOROUGH), {}, 0
    for _ in range(count * THOROUGH):
        case = make(chance)
        try:
            attempt(case)
            accepted += 1
        except known:
            pass
        except Exception as error:
            frames = traceback.extract_tb(error.__traceback__)
            own = [f for f in frames if "site-packages" not in f.filename and "/dl/" in f.filename]
            frame = (own or frames)[-1]
            place = f"{Path(frame.filename).name}:{frame.lineno} {type(error).__name__}"
            key = place if own else f"{place} {str(error)[:90]}"
            faults.setdefault(key, f"{place} {str(error)[:250]}\n    {_shortened(ascii(case))}")
    assert not faults, "\n".join(faults.values())
    assert accepted, "no case came through"


def _shortened(text):
    return re.sub(r"(.{1,6}?)\1{20,}", r"\1\1…", text)[:2500]
