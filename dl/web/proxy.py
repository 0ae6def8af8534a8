"""Finds the address that readers use when the site is behind a proxy."""

import os
import re
from collections.abc import Iterable
from urllib.parse import urlsplit
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.middleware.proxy_fix import ProxyFix

from dl.model.errors import RequestError

_PREFIX = re.compile(r"(/[\w~-][\w.~-]*)*", re.ASCII)
_FORWARDED_HEADERS = tuple(
    f"HTTP_X_FORWARDED_{name}" for name in ("FOR", "PROTO", "HOST", "PREFIX")
)


class BehindProxy:
    """WSGI middleware: applies `DL_BASE_URL`, and X-Forwarded-* headers from `DL_PROXIES`."""

    def __init__(self, application: WSGIApplication) -> None:
        self._application = application
        self._forwarded = ProxyFix(self._with_base_url, x_for=1, x_proto=1, x_host=1, x_prefix=1)
        self._proxies = os.environ.get("DL_PROXIES", "127.0.0.1,::1").replace(",", " ").split()
        self._base = base = urlsplit(os.environ.get("DL_BASE_URL", "").rstrip("/"))
        is_valid = base.scheme in ("http", "https") and base.netloc and _PREFIX.fullmatch(base.path)
        if any(base) and not is_valid:
            raise RequestError("DL_BASE_URL must be an address such as https://example.org/library")

    def __call__(self, environ: WSGIEnvironment, start: StartResponse) -> Iterable[bytes]:
        if environ.get("REMOTE_ADDR") not in self._proxies or environ.keys().isdisjoint(
            _FORWARDED_HEADERS
        ):
            return self._with_base_url(environ, start)
        prefix = environ.pop("HTTP_X_FORWARDED_PREFIX", "").rstrip("/")
        if _PREFIX.fullmatch(prefix):  # "//host" would send every link to another site
            environ["HTTP_X_FORWARDED_PREFIX"] = prefix
        if environ.get("HTTP_X_FORWARDED_PROTO") not in ("http", "https"):
            environ.pop("HTTP_X_FORWARDED_PROTO", None)
        return self._forwarded(environ, start)

    def _with_base_url(self, environ: WSGIEnvironment, start: StartResponse) -> Iterable[bytes]:
        if (base := self._base).netloc:
            environ["wsgi.url_scheme"] = base.scheme
            environ["HTTP_HOST"] = base.netloc
            environ["SCRIPT_NAME"] = base.path
        return self._application(environ, start)
