#!/usr/bin/env python3
"""Opens `validate --format html` in headless Chromium, and uses it as a modeller would.

The browser is driven over a pipe, and opens only the report's file.
"""

import argparse
import base64
import json
import os
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
HOSTILE = "</script><script>ran=1</script><img src=x onerror=ran=1>"
MANY = 100_000
PATIENCE_SECONDS = 60


class Browser:
    def __init__(self, folder: Path) -> None:
        (theirs_in, self.commands), (replies, theirs_out) = os.pipe(), os.pipe()
        flags = "--headless --no-sandbox --disable-gpu --remote-debugging-pipe --disable-background-networking"
        flags += " --disable-component-update --no-first-run --no-proxy-server --hide-scrollbars"
        words = ["chromium", *flags.split(), "--host-resolver-rules=MAP * ~NOTFOUND", f"--user-data-dir={folder}", "about:blank"]
        # Chromium reads descriptor 3 and writes 4.
        self.process = subprocess.Popen(
            ["bash", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null', "-", *words],
            stdin=theirs_in, stdout=theirs_out, stderr=subprocess.DEVNULL,
        )
        os.close(theirs_in)
        os.close(theirs_out)
        self.replies, self.unread, self.sent = replies, b"", 0
        self.events: list[dict[str, Any]] = []
        self.session: dict[str, str] = {}
        target = self.call("Target.createTarget", url="about:blank")["targetId"]
        self.session = {"sessionId": self.call("Target.attachToTarget", targetId=target, flatten=True)["sessionId"]}
        self.call("Runtime.enable")
        self.call("Network.enable")

    def call(self, method: str, **parameters: object) -> Any:
        self.sent += 1
        command = {"id": self.sent, "method": method, "params": parameters, **self.session}
        os.write(self.commands, json.dumps(command).encode() + b"\0")
        while True:
            while b"\0" not in self.unread:
                chunk = os.read(self.replies, 1 << 20)
                assert chunk, "Chromium has quit"
                self.unread += chunk
            text, self.unread = self.unread.split(b"\0", 1)
            reply = json.loads(text)
            if reply.get("id") == self.sent:
                assert "result" in reply, reply
                return reply["result"]
            self.events.append(reply)

    def ask(self, expression: str) -> Any:
        return self.call("Runtime.evaluate", expression=expression, returnByValue=True)["result"].get("value")

    def texts(self, selector: str) -> list[str]:
        return self.ask(f"[...document.querySelectorAll({json.dumps(selector)})].map(it => it.textContent)") or []

    def click(self, selector: str) -> None:
        assert self.ask(f"document.querySelector({json.dumps(selector)}).click(), true"), selector

    def await_count(self, selector: str, count: int) -> None:
        self.wait(f"document.querySelectorAll({json.dumps(selector)}).length === {count}")

    def await_matches(self, text: str) -> None:
        self.wait(f"document.getElementById('matches')?.textContent === {json.dumps(text)}")

    def wait(self, condition: str) -> None:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not self.ask(condition):
            assert time.monotonic() < deadline, f"never {condition}; the page says {self.texts('#matches')}"
            time.sleep(0.02)

    def open(self, page: Path, matches: str) -> None:
        self.call("Page.navigate", url=page.as_uri())
        self.await_matches(matches)

    def search(self, words: str, matches: str) -> None:
        self.ask("document.getElementById('search').focus(), document.getElementById('search').select()")
        self.ask("document.getElementById('matches').textContent = ''")
        self.call("Input.insertText", text=words)
        self.await_matches(matches)

    def close(self) -> None:
        os.close(self.commands)
        self.process.terminate()
        self.process.wait()


def event_type(number: int, name: str, kind: str = ".USERDEFINED.,.EVENTTIME.") -> str:
    return f"#{number}=IFCEVENTTYPE('{number:022}',$,'{name}',$,$,$,$,$,$,{kind},$);\n"


def report(expressc: Path, folder: Path, models: dict[str, str]) -> Path:
    """The page for the example site with more records, once for each name."""
    start, end = (ROOT / "ifc-generated/examples/site.ifc").read_text().rsplit("ENDSEC;", 1)
    for name, records in models.items():
        (folder / name).write_text(f"{start}{records}ENDSEC;{end}")
    page = folder / f"{next(iter(models))}.html"
    with page.open("w") as out:
        words = [expressc, "validate", *models, "--schema", ROOT / "schemas/ifc_core", "--format", "html"]
        assert subprocess.run(words, cwd=folder, stdout=out, check=False).returncode == 1
    return page


# The rules that need its missing values are consequences of it.
TOO_SHORT = "#20=IFCEVENTTYPE('3Nz1uGs8rDOm6EXh9kTzbq',$,'Handover',$,$,$,$,$,$);\n"


def check_searching(browser: Browser, page: Path) -> None:
    browser.open(page, "7 findings")
    assert browser.texts("h2") == ["hostile.ifc", "<b>.ifc"]
    assert "IfcEventType.CorrectPredefinedType" in browser.texts(".rules button")
    browser.await_count(".consequences", 1)

    browser.search(f"{12:022}", "1 finding found")
    assert browser.texts(".because") == ["PredefinedType is USERDEFINED, and ProcessType is not set"]
    assert browser.texts(".record") == [event_type(12, "Roof party").strip()]
    browser.search("roof PARTY", "1 finding found")
    browser.search("#2", "2 findings found")
    browser.search("correctpredefinedtype", "5 findings found")
    browser.search("no such thing", "0 findings found")

    browser.search("<script>", "1 finding found")
    assert browser.texts(".record") == [event_type(11, HOSTILE).strip()]
    assert any(HOSTILE in text for text in browser.texts(".finding p"))
    assert browser.ask("typeof window.ran") == "undefined"
    assert browser.ask("document.querySelectorAll('main script, img, h2 b').length") == 0
    assert browser.ask("document.scripts.length") == 3


def check_many(browser: Browser, page: Path) -> None:
    start = time.monotonic()
    browser.open(page, f"{MANY + 1:,} findings")
    print(f"{MANY:,} findings opened in {time.monotonic() - start:.1f} s, from {page.stat().st_size / 1e6:.0f} MB")
    browser.await_count(".finding", 0)
    browser.click(".group > summary")
    browser.await_count(".finding", 50)
    browser.click(".group button")
    browser.await_count(".finding", 100)
    browser.search(f"{MANY:022}", "1 finding found")
    browser.await_count(".finding", 1)


def take_picture(browser: Browser, page: Path, picture: Path) -> None:
    browser.call("Emulation.setDeviceMetricsOverride", width=860, height=538, deviceScaleFactor=1, mobile=False)
    browser.open(page, "5 findings")
    picture.write_bytes(base64.b64decode(browser.call("Page.captureScreenshot", format="png")["data"]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("expressc", type=Path)
    parser.add_argument("--picture", type=Path, help="only save the manual's picture here")
    args = parser.parse_args()
    expressc = args.expressc.resolve()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        folder = Path(name)
        browser = Browser(folder / "profile")
        try:
            if args.picture:
                records = event_type(7, "Inspection", ".ENDEVENT.,.USERDEFINED.") + TOO_SHORT
                return take_picture(browser, report(expressc, folder, {"site.ifc": records}), args.picture)
            hostile = event_type(11, HOSTILE) + event_type(12, "Roof party")
            check_searching(browser, report(expressc, folder, {"hostile.ifc": hostile, "<b>.ifc": TOO_SHORT}))
            many = "".join(event_type(number, f"Event {number}") for number in range(100, MANY + 100))
            check_many(browser, report(expressc, folder, {"many.ifc": many}))
            methods = [event["method"] for event in browser.events]
            assert "Runtime.exceptionThrown" not in methods, browser.events
            requests = [it["params"]["request"]["url"] for it in browser.events if it["method"] == "Network.requestWillBeSent"]
            assert len(requests) == 2 and all(url.startswith(folder.as_uri()) for url in requests), requests
        finally:
            browser.close()
    print("the report can be searched, and a model's text stays text")


if __name__ == "__main__":
    main()
