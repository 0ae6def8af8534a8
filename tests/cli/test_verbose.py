"""`--verbose` logs to the standard error, and leaves the output as it is."""

import json

import pytest

from tests.documents import lines, tei


@pytest.fixture
def poem(write):
    return write("poem.xml", tei(lines(1, 2)))


@pytest.mark.parametrize("command", [("--verbose", "add"), ("add", "-v")])
def test_an_add_logs_each_file_and_still_prints_json(run, poem, write, command):
    result = run(*command, poem, write("broken.xml", "<unclosed>"), "--json")
    assert [added["path"] for added in json.loads(result.stdout)["added"]] == [str(poem)]
    logged = [line for line in result.stderr.splitlines() if " INFO " in line]
    assert any("poem.xml" in line for line in logged)
    assert any("refused" in line and "broken.xml" in line for line in logged)


def test_twice_gives_detail_and_the_next_command_is_quiet_again(run, poem):
    run("add", poem)
    assert "poem.xml is unchanged" not in run("add", poem, "-v").stderr
    assert run("-v", "add", poem, "-v").stderr.count("poem.xml is unchanged") == 1
    assert " INFO " not in run("add", poem).stderr
