"""What a route declares about itself: its parameters, its body and its answers."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TypeVar

from dl.web.openapi.shapes import Shape

View = TypeVar("View", bound=Callable[..., object])
Content = Mapping[str, Shape]
"""The shape of a body in each media type; None where it has no schema, as an image has not."""
_ATTRIBUTE = "openapi_operation"


@dataclass(frozen=True)
class Parameter:
    """A variable of the route's path if it has one of this name, or else part of the query."""

    name: str
    description: str
    shape: Shape = str
    required: bool = False
    example: str | None = None
    component: str = ""
    """The name under which a parameter that several routes share is listed once."""


@dataclass(frozen=True)
class Answer:
    description: str
    content: Content = field(default_factory=dict)
    component: str = ""
    """The name under which an answer that several routes share is listed once."""


Answers = Mapping[int | str, Answer]
"""By status, or by a range of statuses such as "4XX"."""


def json_answer(description: str, shape: Shape, component: str = "") -> Answer:
    return Answer(description, {"application/json": shape}, component)


def file_answer(description: str, *media_types: str) -> Answer:
    """Return an answer that has no schema."""
    return Answer(description, dict.fromkeys(media_types))


@dataclass(frozen=True)
class Section:
    """Routes that share a tag, the form of their errors, and the need for a credential."""

    tag: str
    refusal: Answer
    needs_credential: bool = False

    def operation(
        self,
        operation_id: str,
        *parameters: Parameter,
        body: Content | None = None,
        answer: Answer | Answers,
    ) -> Callable[[View], View]:
        """Declare a route. The first line of its docstring is the summary.

        A single answer has the status 200. The route is not wrapped, so requests pay nothing.
        """
        answers: Answers = {200: answer} if isinstance(answer, Answer) else answer

        def declare(view: View) -> View:
            setattr(view, _ATTRIBUTE, Operation(self, operation_id, parameters, body, answers))
            return view

        return declare


@dataclass(frozen=True)
class Operation:
    section: Section
    id: str
    parameters: tuple[Parameter, ...]
    body: Content | None
    answers: Answers


def operation_of(view: object) -> Operation | None:
    """Return what a view function has declared, if anything."""
    return getattr(view, _ATTRIBUTE, None)
