"""The web server's process. `taram serve` starts it with the number of a listening socket."""

import os
import sys
from typing import Any

from django.urls import get_resolver
from gunicorn.app.base import BaseApplication
from gunicorn.http import message

from taram_site import environment, supervisor
from taram_site.jobs import seats

#: Room for a `reason` of 2,000 characters in the query, at up to 12 bytes each.
MAX_REQUEST_LINE = 32_768


class WebServer(BaseApplication):
    def load_config(self) -> None:
        processes = min(max(os.cpu_count() or 1, 2), 8)
        message.MAX_REQUEST_LINE = MAX_REQUEST_LINE  # The setting alone stops at 8,190.
        options = {
            "bind": f"fd://{sys.argv[1]}",
            "workers": environment.count("TARAM_WEB_PROCESSES", processes),
            "worker_class": "gthread",
            "threads": seats.THREADS,
            "pre_request": lambda worker, request: seats.take(),
            "post_request": lambda worker, request, environ, response: seats.leave(),
            "limit_request_line": MAX_REQUEST_LINE,
            "preload_app": True,
            "timeout": 120,
            "graceful_timeout": supervisor.GRACE_SECONDS - 2,
            "loglevel": "warning",
            "control_socket_disable": True,
        }
        for name in options.keys() & self.cfg.settings.keys():
            self.cfg.set(name, options[name])

    def load(self) -> Any:
        from taram_site.wsgi import application

        get_resolver().check()  # Imports every view now, once, before the processes fork.
        return application


if __name__ == "__main__":
    supervisor.stop_with_parent()
    WebServer().run()
