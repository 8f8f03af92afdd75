import json
import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

from spr import Front
from spr.front.checked import CheckedPlan
from spr.report import write_report


@pytest.fixture(scope="module")
def browser():
    chromium = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if chromium is None:
        stop = pytest.fail if os.environ.get("CI", "").lower() in ("true", "1") else pytest.skip
        stop("needs Chromium on PATH; on Debian: apt-get install chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def show(browser, tmp_path):
    """Open a front's report, and give the page and the saved JSON. Any error fails the test.

    So does any request, but for tiles where it is given some.
    """
    context, trouble, report = browser.new_context(), [], tmp_path / "report.html"

    def show(front, width=1366, **options):
        saved = None
        if not isinstance(front, CheckedPlan):
            front.save(tmp_path / "front.json")
            front = Front.load(tmp_path / "front.json")
            saved = json.loads((tmp_path / "front.json").read_text())
        write_report(front, report, **options)
        context.set_offline("tiles" not in options)
        allowed = (report.as_uri(), options.get("tiles", report.as_uri()).partition("{")[0])
        page = context.new_page()
        page.set_default_timeout(10_000)
        page.set_viewport_size({"width": width, "height": 900})
        page.on("console", lambda message: trouble.append(message.text))
        page.on("pageerror", trouble.append)
        page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda request: request.url.startswith(allowed) or trouble.append(request.url))
        page.goto(report.as_uri())
        # By then the charts have been laid out for their size.
        page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
        return page, saved

    yield show
    context.close()
    assert not trouble
