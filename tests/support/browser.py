"""The system's Chromium."""

from contextlib import contextmanager

from playwright.sync_api import expect, sync_playwright

from tests.support.needs import program

_OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
]


def chromium_path():
    return program("chromium", "chromium-browser", "google-chrome")


@contextmanager
def logged_in(url, user, password, **context):
    """A page that must log no error, and ask nothing of any other host."""
    problems = []
    expect.set_options(timeout=240_000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium_path(), args=_OFFLINE)
        page = browser.new_page(base_url=url, **{"viewport": {"width": 1340, "height": 1100}} | context)
        page.set_default_timeout(120_000)
        page.on("console", lambda message: message.type == "error" and problems.append(message.text))
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.on("request", lambda r: r.url.startswith((url, "data:", "blob:")) or problems.append(r.url))
        page.goto(url)
        page.locator("[name=username]").fill(user)
        page.locator("[name=password]").fill(password)
        page.keyboard.press("Enter")
        yield page
        browser.close()
    assert problems == []


def plotted(page, chart, uid):
    """The values of a trace, once the page's charts are drawn."""
    page.wait_for_selector("[data-charts][aria-busy=false]")
    return page.evaluate(
        "([id, uid]) => document.getElementById(id).data.find(t => t.uid === uid).y", [chart, uid]
    )
