"""The sections of the API, and the parameters and answers that several modules' routes share."""

from dataclasses import replace

from dl.web.openapi import desk_schemas, schemas
from dl.web.openapi.operations import Answer, Answers, Parameter, Section, file_answer, json_answer
from dl.web.openapi.shapes import Schema, enum, integer

_REFUSAL = json_answer(
    "A bad request, or something that the library lacks.", schemas.REFUSAL, "Refusal"
)
READING = Section("Reading", _REFUSAL)
HIERARCHIES = Section("Hierarchies", _REFUSAL)
WORDS = Section("words", _REFUSAL)
FOLIOS = Section("Folios", _REFUSAL)
IIIF = Section("IIIF", Answer("Why the request is refused.", {"text/plain": None}, "IiifRefusal"))
DTS = Section("DTS", _REFUSAL)
CTS = Section("CTS", file_answer("A CTSError, with its code.", "application/xml"))
SERVICE = Section("Service", _REFUSAL)
DESK = Section("Desk", _REFUSAL, needs_credential=True)
WORKBENCH = Section("Workbench", _REFUSAL, needs_credential=True)


def _shared(name: str, description: str) -> Parameter:
    return Parameter(name, description, component=f"citation.{name}")


SCHEME = _shared("scheme", "The scheme in which to read the citation.")
NUMBERING = _shared(
    "numbering", "The numbering that the citation follows, where the work has several."
)
LOOKUP_OPTIONS = (
    _shared("lang", "Languages to prefer, such as `grc,la`."),
    _shared("version", "The id of the version to read."),
    SCHEME,
    NUMBERING,
)
CITATION = (
    replace(_shared("q", "A citation or a CTS URN."), required=True, example="Matt 5:7"),
    *LOOKUP_OPTIONS,
)
TEXT_FILTERS = (
    Parameter("author", "Only texts of this author."),
    Parameter("work", "Only texts of this work."),
    Parameter("lang", "Only texts of this language."),
    Parameter("version", "Only texts of this version."),
)
JSON_OR_CSV = Parameter(
    "format", "CSV has the total in the header X-Total-Count.", enum("json", "csv", default="json")
)
_JOB = json_answer("The job. 202 says that it is not over.", desk_schemas.JOB, "Job")
JOB_STATUS: Answers = {200: _JOB}
JOB_STARTED: Answers = {
    200: _JOB,
    202: _JOB,
    400: json_answer(
        "The request is faulty, or its job has failed.",
        Schema(anyOf=[schemas.REFUSAL, desk_schemas.JOB]),
    ),
}


def offset(maximum: int) -> Parameter:
    return Parameter("offset", "How many results to skip.", integer(maximum=maximum, default=0))


def limit(default: int, maximum: int) -> Parameter:
    shape = integer(maximum=maximum, default=default)
    return Parameter("limit", "How many results to give.", shape)


def json_or_csv(description: str, shape: object) -> Answer:
    return Answer(description, {"application/json": shape, "text/csv": str})
