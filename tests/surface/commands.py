"""The surface of the `dl` command."""

import json
import shlex
from collections import defaultdict

import click

from dl.cli import cli
from tests.stock import MAPPING, command, put

from . import samples
from .json_keys import json_keys

# Each command's name, and the rest of a command line that makes it print JSON.
JSON_COMMANDS = [
    ("add", "{folder}/in --json"),
    ("add", "{folder}/in --json"),  # now they are unchanged
    ("catalog export", "--format json-ld"),
    ("catalog query", "'SELECT ?s WHERE {{ ?s ?p ?o }} LIMIT 1' --json"),
    ("check", "--json"),
    ("collocations", "blessed --floor 1 --json"),
    ("folios list", "codex --json"),
    ("folios region", "codex 1r 0,0,800,180 --json"),
    ("folios zones", "'codex 1r.1' --json"),
    ("get", "'Matt 5:7' --format json"),
    ("get", "'Matt 5:8' --format json"),
    ("import list", "--json"),
    ("list", "--json"),
    ("mapping preview", "{folder}/logbook.toml {folder}/log.xml --json"),
    ("places", "'Matt 5'"),
    ("reindex", "--json"),
    ("search", "merciful --json"),
    ("search", "'Matt 5:7' --json"),
    ("search --kwic", "merciful --json"),
    ("segment", "{folder}/scan.png"),
    ("vocabulary", "'Catull 85' --json"),
    ("word", "amo --lang la --json"),
]


def signatures(group=cli, name="dl"):
    context = click.Context(group)
    described = {name: _parameters(group)}
    if isinstance(group, click.Group):
        for child in group.list_commands(context):
            described |= signatures(group.get_command(context, child), f"{name} {child}")
    return described


def _parameters(subcommand):
    features = set()
    position = 0
    for parameter in subcommand.params:
        if isinstance(parameter, click.Argument):
            position += 1
            names = [f"argument {position}"]  # its own name is never typed
            features.update(names)
        else:
            names = [*parameter.opts, *parameter.secondary_opts]
            features.update(name if parameter.is_flag else f"{name} VALUE" for name in names)
        if parameter.nargs == -1 or parameter.multiple:
            features.add(f"{names[0]} repeats")
        if parameter.required:
            features.add(f"required: {names[0]}")
        if isinstance(parameter.type, click.Choice):
            features.update(f"{names[0]} {choice}" for choice in parameter.type.choices)
    return features


def json_answers(library, folder):
    put(folder / "in" / "flawed.xml", samples.FLAWED)
    put(folder / "in" / "broken.xml", samples.BROKEN)
    put(folder / "log.xml", samples.LOGBOOK)
    put(folder / "logbook.toml", MAPPING)
    put(folder / "scan.png", samples.scan())
    keys = defaultdict(set)
    for name, rest in JSON_COMMANDS:
        arguments = [word.format(folder=folder) for word in shlex.split(f"{name} {rest}")]
        result = command(library, *arguments)
        try:
            keys[f"dl {name}"] |= json_keys(json.loads(result.stdout))
        except json.JSONDecodeError as error:
            raise AssertionError(f"dl {name} {rest} printed no JSON: {result.output}") from error
    return keys
