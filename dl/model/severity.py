"""Which warnings ask something of the librarian, and which only inform."""

WARNING = "warning"
INFO = "info"


class Info(str):
    """A warning that needs no action. It is a string, so it travels in the same lists."""


def severity_of(message: str) -> str:
    """INFO for a warning that needs no action, and WARNING for any other."""
    return INFO if isinstance(message, Info) else WARNING


def with_severity(message: str, severity: str) -> str:
    """A message for which `severity_of` gives this severity."""
    return Info(message) if severity == INFO else str(message)
