"""Every error that the engine raises on purpose. Each message names the value and the cause."""

from collections.abc import Sequence


class DlError(Exception):
    """The base of all errors that are meant for a user."""


class DocumentError(DlError):
    """A file cannot be read as a document."""


class MappingError(DlError):
    """A mapping, or a file of names or concordances, is faulty.

    The message is "file: key: cause", without the parts that are not known. `key` is a full key
    such as `units[2].match`, `value` the text at fault under it, and `line` counts from 1.
    """

    def __init__(
        self,
        cause: str = "",
        *,
        file: str = "",
        key: str = "",
        value: str = "",
        line: int | None = None,
    ) -> None:
        super().__init__(": ".join(str(part) for part in (file, key, cause) if part))
        self.cause = cause
        self.file = file
        self.key = key
        self.value = value
        self.line = line

    def in_file(self, file: str) -> "MappingError":
        """Return the same error with the name of its file."""
        return MappingError(self.cause, file=file, key=self.key, value=self.value, line=self.line)


class MarkupError(DlError):
    """Concurrent markup is inconsistent or cannot be changed as asked."""


class LibraryError(DlError):
    """The library's folder cannot be opened or written."""


class RequestError(DlError):
    """A citation, option or query is malformed."""


class NotFoundError(DlError):
    """The library lacks what was asked for. `suggestions` are nearby citations that it has."""

    def __init__(self, message: str, suggestions: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.suggestions = tuple(suggestions)


class RemovedError(NotFoundError):
    """The library once had what was asked for. `title` is that of its work."""

    def __init__(self, message: str, suggestions: Sequence[str] = (), title: str = "") -> None:
        super().__init__(message, suggestions)
        self.title = title


class AmbiguousError(RequestError):
    """Several works fit. `candidates` holds an unambiguous citation for each."""

    def __init__(self, message: str, candidates: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.candidates = tuple(candidates)
