import os
import socket
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError
from django.utils.module_loading import import_string

from taram_site import environment
from taram_site.accounts.demo import create_demo_accounts
from taram_site.accounts.models import User
from taram_site.store import database
from taram_site.supervisor import Child, supervise


class Command(BaseCommand):
    help = "Migrate, then serve the pages and run jobs."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--demo", action="store_true", help="add example accounts and analyses")
        parser.add_argument("--host", default="127.0.0.1", help="default: %(default)s")
        parser.add_argument("--port", type=int, default=8000, help="default: 8000; 0 picks one")
        parser.add_argument("--web-only", action="store_true", help="leave jobs to `taram worker`")

    def handle(self, *, demo: bool, host: str, port: int, web_only: bool, **options: Any) -> None:
        with _bind(host, port) as listener:
            _share_settings(listener)
            database.migrate(reseed=True)
            if demo:
                self._load_demo()
            elif not User.objects.exists():
                self.stdout.write("There are no accounts yet. Run: taram createadmin USERNAME")
            children = [Child("web server", ["taram_site.web", str(listener.fileno())],
                              sockets=[listener.fileno()])]  # fmt: skip
            if not web_only:
                children.append(Child("worker", ["taram_site", "worker"]))
            listener.listen()
            self.stdout.write(f"TARAM is at {settings.BASE_URL}/ (Ctrl-C stops it)")
            self.stdout.flush()
            supervise(children, each_round=database.revive)

    def _load_demo(self) -> None:
        accounts = create_demo_accounts()
        import_string("analyses.demo.load")()
        self.stdout.write(f"{'Username':<10}{'Password':<22}Role")
        for user, password in accounts:
            role = user.get_role_display() + (f", {user.organization}" if user.is_dah else "")
            self.stdout.write(f"{user.username:<10}{password or '(changed)':<22}{role}")
        if not all(password for _, password in accounts):
            self.stdout.write("To set a password anew, run: taram changepassword USERNAME")
        self.stdout.write()


def _bind(host: str, port: int) -> socket.socket:
    listener = socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET)
    listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        listener.bind((host, port))
    except (OSError, OverflowError) as error:
        listener.close()
        message = f"cannot listen on {host} port {port}: {error}. Choose another with --port."
        raise CommandError(message, returncode=2) from error
    return listener


def _share_settings(listener: socket.socket) -> None:
    """Pass on to the children what they could not work out for themselves."""
    os.environ["TARAM_SECRET_KEY"] = settings.SECRET_KEY
    if not environment.text("TARAM_BASE_URL"):
        host, port = listener.getsockname()[:2]
        host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
        address = f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
        os.environ["TARAM_BASE_URL"] = settings.BASE_URL = address
