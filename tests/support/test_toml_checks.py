"""A fault in a TOML file is an error with fields, so nothing need parse its message."""

import pickle

import pytest

from dl import MappingError
from dl.library.mappings.error_lines import with_line
from dl.support import toml_checks as checks
from dl.support.toml_files import read_toml

UNIT = checks.table(
    {"name": checks.text, "depth": checks.integer, "pattern": checks.one_or_more(checks.regex)},
    required=["name"],
)
FORMAT = checks.table({"units": checks.tables(UNIT)})
START = '[[units]]\nname = "a"\n[[units]]\n'


def error_in(text, tmp_path):
    (tmp_path / "m.toml").write_text(text)
    with pytest.raises(MappingError) as raised:
        read_toml(tmp_path / "m.toml", FORMAT, "m.toml")
    return raised.value


@pytest.mark.parametrize(
    ("rest", "key", "cause", "line"),
    [
        ("depth = 1", "units[2].name", "this key is required", 3),
        ('name = "b"\ndepth = true', "units[2].depth", "must be a whole number, not True", 5),
        ('name = "b"\n"a: b" = 1', "units[2].a: b", "unknown key 'a: b'", 5),
        ("name = 'b'\npattern = [\n'a',\n'(\\d',\n]", "units[2].pattern", "'(\\\\d' is not a", 7),
        ("name = b", "", "not valid TOML", 4),
        ("name = [\n\n", "", "not valid TOML", 4),
    ],
)
def test_an_error_has_its_file_key_cause_and_line(tmp_path, rest, key, cause, line):
    error = error_in(START + rest, tmp_path)
    assert (error.file, error.key) == ("m.toml", key)
    assert error.cause.startswith(cause)
    assert with_line(error, "m", START + rest).line == line
    assert with_line(error, "other", START + rest).line is None


def test_an_error_keeps_its_fields_when_it_leaves_a_process(tmp_path):
    error = error_in(START + "nmae = 1", tmp_path)
    copy = pickle.loads(pickle.dumps(error))
    assert vars(copy) == vars(error)
    assert str(copy) == "m.toml: units[2].nmae: unknown key 'nmae'; did you mean 'name'?"


def test_an_error_may_be_only_a_message():
    assert MappingError("text").args == ("text",)
