"""`dl serve`: the application under gunicorn."""

import socket
from pathlib import Path

from flask import Flask
from gunicorn.app.base import BaseApplication

from dl.library.serving import close_connection
from dl.model.errors import RequestError
from dl.web.app import create_app
from dl.web.current import LIBRARY_EXTENSION, WITH_DRAFTS_EXTENSION


class _Server(BaseApplication):  # type: ignore[misc]
    def __init__(self, app: Flask, settings: dict[str, object]) -> None:
        self._app = app
        self._settings = settings
        super().__init__()

    def load_config(self) -> None:
        for name, value in self._settings.items():
            if name in self.cfg.settings:
                self.cfg.set(name, value)

    def load(self) -> Flask:
        return self._app


def serve(library: Path, host: str, port: int, workers: int) -> None:
    """Serve a library until the process is stopped. Port 0 picks a free port."""
    app = create_app(library)
    close_connection(app.extensions[LIBRARY_EXTENSION])
    close_connection(app.extensions[WITH_DRAFTS_EXTENSION])
    listener = _listen(host, port)
    address = f"[{host}]" if ":" in host else host
    print(f"Serving {library} at http://{address}:{listener.getsockname()[1]}/", flush=True)
    settings = {
        "bind": f"fd://{listener.detach()}",
        "workers": workers,
        # Browsers open connections that they never use, and each would hold up a plain worker.
        "worker_class": "gthread",
        "threads": 4,
        "graceful_timeout": 5,
        "loglevel": "warning",
        "control_socket_disable": True,
    }
    _Server(app, settings).run()


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family, backlog=2048)
    except OSError as error:
        raise RequestError(f"cannot listen on {host}, port {port}: {error.strerror}") from None
