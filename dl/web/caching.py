"""What every read answer carries: a validator, how long it may be kept, and leave to other sites.

An ETag is a hash of the body. So it changes when the library, a layout or the program changes the
answer, and all the servers of one library agree on it.
"""

import hashlib
import os

from flask import Response, request

from dl.model.errors import RequestError

_EXPOSED = "ETag, Link, Location, Retry-After, Content-Disposition"


class Caching:
    def __init__(self) -> None:
        seconds = os.environ.get("DL_MAX_AGE") or "0"
        if not (seconds.isascii() and seconds.isdigit()):
            raise RequestError(f"DL_MAX_AGE is a number of seconds, and {seconds!r} is not")
        self._shared = f"public, max-age={int(seconds)}, must-revalidate"

    def apply(self, response: Response, stated: set[str]) -> None:
        """`stated` are the names of the headers that the route has set, in lower case."""
        headers = response.headers
        is_content = response.status_code == 200
        if "cache-control" not in stated:
            is_personal = "set-cookie" in stated or ("vary" in stated and "cookie" in response.vary)
            usual = self._shared if is_content else "no-cache"
            headers.add("Cache-Control", "private, no-cache" if is_personal else usual)
        if is_content and response.is_sequence and "etag" not in stated:
            tag = hashlib.sha256(response.get_data()).hexdigest()[:32]
            headers.add("ETag", f'"{tag}"')
            if "HTTP_IF_NONE_MATCH" in request.environ and request.if_none_match.contains_weak(tag):
                response.status_code = 304


def allow_other_origins(response: Response, stated: set[str]) -> None:
    if "access-control-allow-origin" not in stated:
        response.headers.add("Access-Control-Allow-Origin", "*")
    response.headers.add("Access-Control-Expose-Headers", _EXPOSED)
    if request.method == "OPTIONS":
        response.headers["Access-Control-Allow-Methods"] = "GET, HEAD"
        response.headers["Access-Control-Allow-Headers"] = "*"
        response.headers["Access-Control-Max-Age"] = "86400"
