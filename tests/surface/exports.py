"""The surface of the packages `dl` and `dl.markup`."""

import dataclasses
import inspect
from inspect import Parameter

import dl
import dl.markup
from tests.stock import put

from . import samples

PROTOCOL_METHODS = ("__enter__", "__exit__", "__len__", "__iter__", "__contains__", "__getitem__")
# Only the library makes these, so their constructors are not public.
NOT_CONSTRUCTED = {"dl.Passage"}


def signatures():
    described = {}
    for package in (dl, dl.markup):
        described[package.__name__] = set(package.__all__)
        for name in package.__all__:
            value = getattr(package, name)
            full_name = f"{package.__name__}.{name}"
            if inspect.isclass(value):
                described |= _class(full_name, value)
            elif callable(value):
                described[f"{full_name}()"] = _parameters(value)
    return described


def _class(name, cls):
    members = {member for member in dir(cls) if _is_own_public(cls, member)}
    if dataclasses.is_dataclass(cls):
        members |= {field.name for field in dataclasses.fields(cls) if field.name[0] != "_"}
    protocols = {method for method in PROTOCOL_METHODS if hasattr(cls, method)}
    bases = {f"is a {base.__name__}" for base in cls.__mro__[1:] if issubclass(base, Exception)}
    described = {name: members | protocols | bases}
    has_constructor = inspect.isfunction(cls.__init__) or inspect.isfunction(cls.__new__)
    if has_constructor and name not in NOT_CONSTRUCTED:
        described[f"{name}()"] = _parameters(cls)
    for member in members:
        value = getattr(cls, member, None)
        if inspect.isroutine(value) and callable(value):
            described[f"{name}.{member}()"] = _parameters(value)
    return described


def _is_own_public(cls, member):
    builtins = [base for base in cls.__mro__ if base.__module__ == "builtins"]
    return not member.startswith("_") and not any(hasattr(base, member) for base in builtins)


def _parameters(function):
    features = set()
    parameters = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    for position, parameter in enumerate(parameters, 1):
        name, default = parameter.name, parameter.default
        if parameter.kind is Parameter.VAR_POSITIONAL:
            features.add(f"{position}: *args")
        elif parameter.kind is Parameter.VAR_KEYWORD:
            features.add("**kwargs")
        else:
            if parameter.kind is not Parameter.KEYWORD_ONLY:
                features.add(f"{position}: {name}")
            if parameter.kind is not Parameter.POSITIONAL_ONLY:
                features.add(f"{name}=")
            if default is Parameter.empty:
                features.add(f"required: {name}")
            elif isinstance(default, int | str) and default != "":
                features.add(f"{name} defaults to {default!r}")
    return features


def results(library_folder, folder):
    flawed = put(folder / "api" / "flawed.xml", samples.FLAWED.replace("Flawed", "Faulty"))
    broken = put(folder / "api" / "broken.xml", samples.BROKEN)
    with dl.Library(library_folder) as library:
        report = library.add(flawed, broken)
        values = {
            "Library.add()": report,
            "Library.add().added[]": report.added[0],
            "Library.add().refused[]": report.refused[0],
            "Library.add().warnings[]": report.warnings[0],
            "Library.add().unchanged[]": library.add(flawed).unchanged[0],
            "Library.cited_by()[]": library.cited_by("Matt 5:7")[0],
            "Library.passage()": library.passage("Matt 5:7"),
            "NotFoundError": dl.NotFoundError("message"),
            "AmbiguousError": dl.AmbiguousError("message"),
            "markup.read()": dl.markup.read("<a><b>text</b></a>"),
        }
    return {name: _attributes(value) for name, value in values.items()}


def _attributes(value):
    features = {name for name in dir(value) if _is_own_public(type(value), name)}
    for index, field in enumerate(getattr(value, "_fields", ())):
        features.add(f"[{index}] is {field}")
    return features
