"""The errors that CTS specifies."""

from enum import IntEnum

from dl.model.errors import RequestError


class Code(IntEnum):
    """The numbers that CTS gives its errors."""

    MISSING = 1
    SYNTAX = 2
    UNKNOWN = 3
    LEVEL = 4
    CONTEXT = 5


class CtsError(RequestError):
    def __init__(self, code: Code, message: str) -> None:
        super().__init__(message)
        self.code = code
