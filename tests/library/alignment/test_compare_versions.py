"""`dl check` reads the versions of a work side by side."""

import json
import random

from tests.documents import tei

SECTIONS = 30


def speech(lang, order):
    """Sections numbered from 1, which hold the contents that `order` lists."""
    lengths = random.Random(1).choices(range(10, 120), k=SECTIONS + 1)
    sections = "".join(
        f'<div type="section" n="{n}"><p>{f"{lang} " * lengths[content]}</p></div>'
        for n, content in enumerate(order, 1)
    )
    return tei(sections, f"Pro Archia ({lang})", lang=lang, author="Cicero")


def disagreements(library, write, run, english, *arguments):
    library.add(
        write("la.xml", speech("la", range(SECTIONS))), write("en.xml", speech("en", english))
    )
    found = json.loads(run("check", "--json", *arguments).stdout)["disagreements"]
    return [(each["citation"], each["problem"].rpartition(" in ")[0]) for each in found]


def test_versions_that_agree_are_not_reported(library, write, run):
    assert disagreements(library, write, run, range(SECTIONS)) == []


SHIFTED = [*range(10), *range(11, 21), SECTIONS, *range(21, SECTIONS)]


def test_a_shifted_run_is_reported_with_its_direction(library, write, run):
    [(citation, problem)] = disagreements(library, write, run, SHIFTED)
    first, last = map(int, citation.rpartition(" ")[2].split("-"))
    assert problem == "seems to stand one unit later"
    assert 10 <= first <= 12 and 19 <= last <= 21
    assert f"{citation} {problem}" in run("check").stdout


def test_a_quick_check_compares_nothing(library, write, run):
    assert disagreements(library, write, run, SHIFTED, "--quick") == []


def test_units_that_the_other_version_lacks_are_reported(library, write, run):
    found = disagreements(library, write, run, range(SECTIONS + 1))
    assert found == [("Cic. Arch. 31", "cannot be found")]
