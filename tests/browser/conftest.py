"""A headless Chromium, and qlib's own servers on a free port of this machine."""

import os
import re
import shutil
import socket
import subprocess
import sys
import time

import pytest

QUIET = "background-networking component-update sync quic gpu"


@pytest.fixture(scope="module")
def browser():
    found = filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"]))
    program = os.environ.get("CHROMIUM") or next(found, None)
    if not program:
        pytest.skip("no Chromium on the PATH; install it, or name it in CHROMIUM")
    playwright = pytest.importorskip("playwright.sync_api")
    with playwright.sync_playwright() as driver:
        flags = [f"--disable-{feature}" for feature in QUIET.split()]
        yield driver.chromium.launch(executable_path=program, args=flags)


@pytest.fixture
def page(browser):
    page = browser.new_page(viewport={"width": 1400, "height": 1000})
    page.set_default_timeout(120_000)
    page.route(re.compile(r"^https?://(?!127\.0\.0\.1|localhost)"), lambda route: route.abort())
    yield page
    page.close()


@pytest.fixture
def serve(tmp_path):
    """Start `qlib WORDS` with settings of its own, and return the address that it prints."""
    servers = []

    def start(*words):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
        folders = "JUPYTER_CONFIG_DIR JUPYTER_DATA_DIR JUPYTER_RUNTIME_DIR IPYTHONDIR"
        environment = os.environ | {name: str(tmp_path / name) for name in folders.split()}
        log = tmp_path / "server.log"
        command = [sys.executable, "-m", "qlib", *words, "--no-browser", f"--port={port}"]
        with log.open("wb") as file:
            servers.append(subprocess.Popen(command, stdout=file, stderr=file, env=environment))
        deadline = time.monotonic() + 120
        while time.monotonic() < deadline and servers[-1].poll() is None:
            text = log.read_text(encoding="utf-8", errors="replace")
            if address := re.search(rf"http://(127\.0\.0\.1|localhost):{port}/\S*(?=\s)", text):
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0:
                        return address[0]
            time.sleep(0.2)
        pytest.fail(f"the server did not start:\n{log.read_text(encoding='utf-8')}")

    yield start
    for server in servers:
        server.terminate()
        try:
            server.wait(30)
        except subprocess.TimeoutExpired:
            server.kill()
