"""The reader's display choices, which links carry from page to page."""

from dataclasses import dataclass
from typing import Self

from flask import request

from dl.web.current import argument
from dl.web.tools import TOOLS

Parameters = dict[str, str | list[str]]


@dataclass(frozen=True)
class ViewOptions:
    """The choices as a request gives them."""

    chunk: str
    beside: list[str]
    """The ids of the versions that are asked for side by side."""
    differences: bool
    transliterated: bool
    of_tools: dict[str, list[str]]
    """The values of the tools' own parameters."""

    @classmethod
    def of_request(cls) -> Self:
        of_tools = {
            name: request.args.getlist(name) for tool in TOOLS.values() for name in tool.PARAMETERS
        }
        return cls(
            chunk=argument("chunk"),
            beside=list(dict.fromkeys(name for name in request.args.getlist("with") if name)),
            differences=bool(argument("diff")),
            transliterated=bool(argument("translit")),
            of_tools=of_tools,
        )

    @property
    def parameters(self) -> Parameters:
        """The choices as parameters of a query."""
        return {
            "chunk": self.chunk,
            "with": self.beside,
            "diff": "1" if self.differences else "",
            "translit": "1" if self.transliterated else "",
            **self.of_tools,
        }

    @property
    def portable_parameters(self) -> Parameters:
        """Those that also hold in another version or book, which may have other units."""
        portable = ("with", "diff", "translit", *TOOLS["words"].PARAMETERS)
        return {name: value for name, value in self.parameters.items() if name in portable}
