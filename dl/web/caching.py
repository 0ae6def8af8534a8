"""Sets the ETag, Cache-Control and CORS headers of the answers to reading requests.

An ETag is a hash of the body. So it changes when the library, a layout or the program changes the
answer, and all the servers of one library agree on it.
"""

import hashlib
import os

from flask import Response, request

from dl.model.errors import RequestError

_EXPOSED_HEADERS = "ETag, Link, Location, Retry-After, Content-Disposition"


class Caching:
    """The caching policy, which `DL_MAX_AGE` configures."""

    def __init__(self) -> None:
        seconds = os.environ.get("DL_MAX_AGE") or "0"
        if not (seconds.isascii() and seconds.isdigit()):
            raise RequestError(f"DL_MAX_AGE is a number of seconds, and {seconds!r} is not")
        self._public = f"public, max-age={int(seconds)}, must-revalidate"

    def apply(self, response: Response, header_names: set[str]) -> None:
        """Set Cache-Control and ETag unless the route has, and answer 304 if the ETag matches.

        `header_names` are those of the headers that the route has set, in lower case.
        """
        headers = response.headers
        is_content = response.status_code == 200
        if "cache-control" not in header_names:
            is_personal = "set-cookie" in header_names or (
                "vary" in header_names and "cookie" in response.vary
            )
            default = self._public if is_content else "no-cache"
            headers.add("Cache-Control", "private, no-cache" if is_personal else default)
        if is_content and response.is_sequence and "etag" not in header_names:
            tag = hashlib.sha256(response.get_data()).hexdigest()[:32]
            headers.add("ETag", f'"{tag}"')
            if "HTTP_IF_NONE_MATCH" in request.environ and request.if_none_match.contains_weak(tag):
                response.status_code = 304


def allow_other_origins(response: Response, header_names: set[str]) -> None:
    """Set the CORS headers that let any site's scripts read the answer."""
    if "access-control-allow-origin" not in header_names:
        response.headers.add("Access-Control-Allow-Origin", "*")
    response.headers.add("Access-Control-Expose-Headers", _EXPOSED_HEADERS)
    if request.method == "OPTIONS":
        response.headers["Access-Control-Allow-Methods"] = "GET, HEAD"
        response.headers["Access-Control-Allow-Headers"] = "*"
        response.headers["Access-Control-Max-Age"] = "86400"
