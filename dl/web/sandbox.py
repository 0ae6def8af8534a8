"""The Jinja sandbox for templates, which lets a librarian's layout do nothing but make a page."""

from pathlib import PurePath
from types import ModuleType
from typing import Any

from flask.templating import Environment
from jinja2.exceptions import SecurityError
from jinja2.runtime import Context
from jinja2.sandbox import ImmutableSandboxedEnvironment

from dl.library.context import LibraryContext

_FORBIDDEN_TYPES = (LibraryContext, PurePath, ModuleType)
_MAX_REPEATED_LENGTH = 100_000


class Sandbox(ImmutableSandboxedEnvironment, Environment):
    intercepted_binops = frozenset({"*", "**"})

    def getattr(self, obj: Any, attribute: str) -> Any:
        """A fast path: look in a dictionary first, where Jinja would first fail on an attribute."""
        if type(obj) is dict and attribute in obj and not hasattr(dict, attribute):
            return obj[attribute]
        return super().getattr(obj, attribute)

    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        """Also refuse any attribute of, or leading to, the library, a path or a module."""
        is_allowed = not isinstance(value, _FORBIDDEN_TYPES) and not isinstance(
            obj, _FORBIDDEN_TYPES
        )
        if isinstance(obj, tuple) and attr in getattr(obj, "_fields", ()):
            return is_allowed
        return is_allowed and super().is_safe_attribute(obj, attr, value)

    def call_binop(self, context: Context, operator: str, left: Any, right: Any) -> Any:
        """Refuse powers and huge repetitions, which could exhaust the memory."""
        sizes = (
            len(operand) if hasattr(operand, "__len__") else operand for operand in (left, right)
        )
        is_repetition = hasattr(left, "__len__") or hasattr(right, "__len__")
        if operator == "**" or (is_repetition and next(sizes) * next(sizes) > _MAX_REPEATED_LENGTH):
            raise SecurityError(f"{operator} would make too large a value")
        return super().call_binop(context, operator, left, right)
