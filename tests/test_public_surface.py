"""A program written against the last release keeps working: its surface may only grow."""

import tomllib
from pathlib import Path

import pytest
from flask import Flask

import dl
from dl.cli import cli
from tests.surface import commands, describe, exports, routes

RELEASED = tomllib.loads((Path(__file__).parent / "surface" / "released.toml").read_text("utf-8"))


@pytest.fixture(scope="module")
def current(tmp_path_factory):
    return describe.surface(tmp_path_factory.mktemp("surface"))


@pytest.mark.parametrize("section", describe.SECTIONS)
def test_nothing_released_is_gone_or_newly_required(current, section):
    assert RELEASED[section]
    assert describe.breaks(RELEASED[section], current[section]) == []


def test_a_removed_flag_is_a_break(monkeypatch):
    add = cli.commands["add"]
    monkeypatch.setattr(add, "params", [each for each in add.params if "--json" not in each.opts])
    breaks = describe.breaks(RELEASED["commands"], commands.signatures())
    assert breaks == ["dl add has lost --json"]


def test_a_newly_required_flag_is_a_break(monkeypatch):
    [option] = [each for each in cli.commands["get"].params if "--lang" in each.opts]
    monkeypatch.setattr(option, "required", True)
    breaks = describe.breaks(RELEASED["commands"], commands.signatures())
    assert breaks == ["dl get now requires --lang"]


def test_a_removed_export_is_a_break(monkeypatch):
    monkeypatch.setattr(dl, "__all__", [name for name in dl.__all__ if name != "Passage"])
    breaks = describe.breaks(RELEASED["python"], exports.signatures())
    assert breaks == ["dl has lost Passage", "dl.Passage is gone"]


@pytest.mark.parametrize(
    ("route", "answer", "section", "problem"),
    [
        ("/unrelated", {}, "routes", "/healthz is gone"),
        ("/api/passage", {"citation": ""}, "route_json", "GET /api/passage has lost text"),
    ],
)
def test_a_removed_route_or_key_is_a_break(route, answer, section, problem):
    app = Flask(__name__)
    app.get(route)(lambda: answer)
    send = routes.Recorder(app)
    send("GET", route)
    described = {"routes": routes.methods_by_route(app), "route_json": send.keys}
    assert problem in describe.breaks(RELEASED[section], described[section])


def test_an_addition_is_no_break():
    released = {"dl get": ["--lang VALUE", "required: argument 1"]}
    grown = {"dl get": {"--lang VALUE", "--new"}, "dl new": {"required: argument 1"}}
    assert describe.breaks(released, grown) == []
