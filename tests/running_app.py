"""`pirca app` in a process of its own, and what a user does on its pages."""

import re
import subprocess
import sys
from pathlib import Path

import psutil
from playwright.sync_api import expect

PATIENCE = 120_000  # ms


class App:
    def __init__(self, folder, lang="en"):
        self.folder, self._lang, self.port = folder, lang, 0
        self._log = folder.with_name(f"{folder.name}.log")
        self.start()

    def start(self):
        command = [sys.executable, "-m", "pirca", "app", "--no-browser", "--lang", self._lang]
        with self._log.open("ab") as log:
            self.process = subprocess.Popen(
                [*command, "--folder", self.folder, "--port", str(self.port)],
                stdout=subprocess.PIPE,
                stderr=log,
            )
        self.address, port = re.search(r"(http://.*:(\d+))", self.process.stdout.readline().decode()).groups()
        self.port = int(port)

    def kill(self):
        """Returns the processes that it left behind."""
        children = psutil.Process(self.process.pid).children(recursive=True)
        self.process.kill()
        self.process.wait()
        self.process.stdout.close()
        left = psutil.wait_procs(children, timeout=0.5)[1]
        return [each for each in left if not _has_ended(each)]

    @property
    def errors(self):
        return self._log.read_text(encoding="utf-8")


def _has_ended(process):
    for _attempt in range(100):
        try:
            if process.status() == psutil.STATUS_ZOMBIE:
                return True
        except psutil.NoSuchProcess:
            return True
        psutil.wait_procs([process], timeout=0.1)
    return False


class User:
    def __init__(self, page, app):
        self.page, self.app = page, app
        page.set_default_timeout(PATIENCE)
        expect.set_options(timeout=PATIENCE)

    def visit(self, path="/"):
        self.page.goto(self.app.address + path)
        self.waits()

    def waits(self):
        self.page.wait_for_function("window.did_handshake && !document.querySelector('.busy')")

    def arrives(self, kind):
        self.page.wait_for_url(f"**/{kind}/*")
        self.waits()

    def clicks(self, name):
        self.page.get_by_role("button", name=name, exact=isinstance(name, str)).click()

    def opens(self, tab):
        self.page.get_by_role("tab", name=tab).click()

    def drops(self, *files, zone=0):
        self.page.locator(".drop input").nth(zone).set_input_files(files)

    def chooses(self, label, option):
        self.page.locator(".q-select").filter(has=self.page.get_by_label(label, exact=True)).last.click()
        self.page.get_by_role("option", name=option, exact=isinstance(option, str)).click()

    def types_in(self, cell, text):
        cell.dblclick()
        self.page.locator(".ag-cell-inline-editing input").fill(text)
        self.page.keyboard.press("Enter")

    def downloads(self, name):
        with self.page.expect_download() as download:
            self.page.get_by_role("link", name=name).click()
        return Path(download.value.path()).read_bytes()

    def sees(self, text, where="body"):
        expect(self.page.locator(where).filter(has_text=text).first).to_be_visible()

    def cell(self, row, column, grid=".grid"):
        return self.page.locator(f"{grid} [row-index='{row}'] [col-id='{column}']")
