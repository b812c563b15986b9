import json
import os
import shutil
import signal
import stat
import subprocess
import sys
from pathlib import Path

import psycopg
import pytest
import requests

from taram_site.store.embedded import Server
from tests.support.files import ROOT
from tests.support.installation import MANAGE, Installation, wait_for


def accepts(url):
    try:
        psycopg.connect(url).close()
    except psycopg.OperationalError:
        return False
    return True


def answers(address):
    try:
        return requests.get(f"{address}/healthz").ok
    except requests.ConnectionError:
        return False


def test_the_last_user_stops_it_and_no_permission_is_widened(tmp_path):
    home = tmp_path / ("a long name, with 'quotes' and spaces " * 3)
    home.mkdir(mode=0o700)
    server = Server(home, durable=False)
    with server.running() as url:
        with Server(home).running() as same:
            assert accepts(same)
        with psycopg.connect(url) as connection:
            assert connection.execute("SHOW listen_addresses").fetchone() == ("",)
            assert connection.execute("SELECT upper('β')").fetchone() == ("Β",)
        os.kill(int((server.data / "postmaster.pid").read_text().split()[0]), signal.SIGKILL)
        wait_for(lambda: not accepts(url))
        server.start()
        assert accepts(url)
    assert not accepts(url)
    assert not (server.data / "postmaster.pid").exists()
    assert stat.S_IMODE(home.stat().st_mode) == 0o700


def test_serve_leaves_nothing_behind_when_killed_and_its_folder_can_be_moved(tmp_path):
    with Installation(tmp_path / "first home") as site:
        process, address = site.serve()
        assert wait_for(lambda: answers(address))
        assert "password" in json.loads(site.output("createadmin", "first", "--json"))
        busy = site.run("serve", "--port", address.rsplit(":", 1)[1])
        assert (busy.returncode, "--port" in busy.stderr) == (2, True)
        process.kill()
        wait_for(lambda: not answers(address))
        wait_for(lambda: not (site.home / "postgres" / "postmaster.pid").exists())
    assert stat.S_IMODE((site.home / "secret_key").stat().st_mode) == 0o600

    shutil.copytree(site.home, tmp_path / "copy")
    assert Installation(tmp_path / "copy").output("token", "first").startswith("taram_")


# What systemd's PrivateTmp does. The folders named before `--` are carried into the new /tmp.
PRIVATE_TMP = """
set -e
stage=$1; shift
mount -t tmpfs -o mode=1777 private "$stage"
while [ "$1" != -- ]; do
  mkdir -p "$stage${1#/tmp}"; mount --bind "$1" "$stage${1#/tmp}"; shift
done; shift
mount --rbind "$stage" /tmp
exec "$@"
"""


def test_commands_with_a_private_tmp_share_the_running_server(tmp_path):
    unshare = ["unshare", "--mount", "--propagation=private"]
    if not shutil.which("unshare") or subprocess.run([*unshare, "true"]).returncode:
        pytest.skip("needs the right to make a mount namespace")
    home, stage = tmp_path / "home", tmp_path / "stage"
    stage.mkdir()
    site = Installation(home)
    needed = {home, ROOT, Path(sys.prefix).resolve(), Path(sys.base_prefix)}
    carried = sorted(str(folder) for folder in needed if folder.is_relative_to("/tmp"))

    def privately(*words):
        command = [*unshare, "sh", "-c", PRIVATE_TMP, "sh", stage, *carried, "--", *words]
        done = subprocess.run(command, env=site.environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr

    privately("test", "!", "-e", stage)
    server = Server(home, durable=False)
    with server.running() as url, psycopg.connect(url, autocommit=True) as connection:
        privately(*MANAGE, "createadmin", "first")
        privately(*MANAGE, "backup", home / "store.zip")
        server.start()  # As `serve` does every two seconds.
        assert connection.execute("SELECT username FROM accounts_user").fetchall() == [("first",)]
    assert (home / "store.zip").stat().st_size > 1000
    assert not (server.data / "postmaster.pid").exists()
