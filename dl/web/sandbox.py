"""What templates run in. A librarian's layout may arrange a page, and may do nothing else."""

from pathlib import PurePath
from types import ModuleType
from typing import Any

from flask.templating import Environment
from jinja2.exceptions import SecurityError
from jinja2.runtime import Context
from jinja2.sandbox import ImmutableSandboxedEnvironment

from dl.library.context import LibraryContext

_OUT_OF_REACH = (LibraryContext, PurePath, ModuleType)
_LONGEST = 100_000


class Sandbox(ImmutableSandboxedEnvironment, Environment):
    intercepted_binops = frozenset({"*", "**"})

    def getattr(self, obj: Any, attribute: str) -> Any:
        """Most of a page's values are dictionaries, which Jinja would try only after a failure."""
        if type(obj) is dict and attribute in obj and not hasattr(dict, attribute):
            return obj[attribute]
        return super().getattr(obj, attribute)

    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        """Should a page's values ever lead to the library or to a file, the way ends there."""
        is_reachable = not isinstance(value, _OUT_OF_REACH) and not isinstance(obj, _OUT_OF_REACH)
        if isinstance(obj, tuple) and attr in getattr(obj, "_fields", ()):
            return is_reachable
        return is_reachable and super().is_safe_attribute(obj, attr, value)

    def call_binop(self, context: Context, operator: str, left: Any, right: Any) -> Any:
        sizes = (len(each) if hasattr(each, "__len__") else each for each in (left, right))
        is_repetition = hasattr(left, "__len__") or hasattr(right, "__len__")
        if operator == "**" or (is_repetition and next(sizes) * next(sizes) > _LONGEST):
            raise SecurityError(f"{operator} would make too large a value")
        return super().call_binop(context, operator, left, right)
