"""Every page of the built book, in headless Chromium, from a server on loopback."""

import json
import re
import shutil
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote, urldefrag, urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from coughbook import papers

NAMES = ("chromium", "chromium-browser", "google-chrome")
CHROMIUM = next(filter(None, map(shutil.which, NAMES)), None)
pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not CHROMIUM, reason="needs Chromium or Chrome on the PATH"),
]
PATIENCE = 120_000  # ms; it only keeps a broken test from hanging

SURVEY = """async () => {
    if (document.querySelector(".math")) await window.MathJax?.startup?.promise;
    const all = selector => [...document.querySelectorAll(selector)];
    await Promise.allSettled(all("img").map(image => image.decode()));
    return {
        links: all("a[href]").map(link => link.href),
        ids: all("[id]").map(element => element.id),
        broken: all("img").filter(image => !image.naturalWidth).map(image => image.src),
        nameless: all("article img").filter(image => !image.alt.includes(" ")).map(i => i.src),
        equations: all(".math").length,
        rendered: all(".math").filter(each => each.querySelector("mjx-container")).length,
        mistakes: all("mjx-merror").length,
        cut: all(".scrolls caption").filter(each => each.offsetWidth > window.innerWidth).length,
        overflow: document.documentElement.scrollWidth - window.innerWidth,
    };
}"""


class Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        pass


@pytest.fixture(scope="module")
def site(book):
    server = ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=book / "html"))
    threading.Thread(target=server.serve_forever, daemon=True).start()
    yield f"http://127.0.0.1:{server.server_port}/"
    server.shutdown()
    server.server_close()


@pytest.fixture(scope="module")
def tab(site):
    """A phone-wide tab. It cannot leave the site, and notes what goes wrong in ``faults``."""
    with sync_playwright() as playwright:
        sealed = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"]
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=sealed)
        page = browser.new_page(viewport={"width": 390, "height": 800})
        page.set_default_timeout(PATIENCE)
        page.faults = []

        def note(wrong, what):
            if wrong:
                page.faults.append(f"{page.url}: {what}")

        page.on("request", lambda r: note(not r.url.startswith((site, "data:", "blob:")), r.url))
        page.on("response", lambda r: note(r.status >= 400, r.url))
        page.on("console", lambda message: note(message.type == "error", message.text))
        page.on("pageerror", lambda error: note(True, error))
        yield page
        browser.close()


@pytest.fixture(scope="module")
def pages(book, site, tab):
    """What the browser found on each page, by its address."""
    html, found = book / "html", {}
    for file in sorted(html.rglob("*.html")):
        name = file.relative_to(html).as_posix()
        if not name.startswith("_") and name != "index.html":  # that one only redirects
            tab.goto(site + name)
            found[site + name] = tab.evaluate(SURVEY)
    assert len(found) > 20
    return found


def test_no_page_has_an_error_or_asks_another_host(pages, tab):
    assert tab.faults == []


def test_no_page_or_style_names_a_script_style_or_font_on_another_host(book):
    remote = r"""(?:https?:)?//[\w.-]+\.\w+/[^"'\s)<>]*"""
    in_page = rf"""<(?:script|link)\b[^>]*(?:src|href)=["']{remote}|["']{remote}\.js["']"""
    patterns = {".html": in_page, ".css": rf"""(?:url\(|@import )["']?{remote}"""}
    for file in (book / "html").rglob("*"):
        if file.suffix in patterns:
            assert not re.findall(patterns[file.suffix], file.read_text("utf-8")), file


def test_every_link_and_image_leads_somewhere(pages, book, site):
    for address, page in pages.items():
        assert page["broken"] == page["nameless"] == [], address
        for link in {link for link in page["links"] if link.startswith(site)}:
            target, anchor = urldefrag(link)
            file = book / "html" / unquote(urlsplit(target).path[1:])
            assert file.is_file(), (address, link)
            if anchor and target in pages:
                assert unquote(anchor) in pages[target]["ids"], (address, link)
            elif anchor:  # a page of the library's source
                assert f'id="{anchor}"' in file.read_text("utf-8"), (address, link)


def test_equations_are_rendered_and_nothing_is_wider_than_a_phone(pages):
    assert sum(page["equations"] for page in pages.values()) > 0
    assert [address for address, page in pages.items() if page["cut"]] == []
    for address, page in pages.items():
        assert (page["rendered"], page["mistakes"]) == (page["equations"], 0), address
        assert page["overflow"] <= 0, address


def test_a_desktop_shows_every_column_of_a_report_and_the_end_of_every_line_of_code(pages, tab):
    reports = [address for address in pages if "/notebooks/" in address]
    assert len(reports) == 5
    hidden = "all => all.filter(e => e.scrollWidth > e.clientWidth + 1).map(e => e.innerText)"
    phone = tab.viewport_size
    tab.set_viewport_size({"width": 1280, "height": 800})
    try:
        for address in reports:
            tab.goto(address)
            assert tab.eval_on_selector_all(".scrolls, article pre", hidden) == [], address
        tab.goto(next(address for address in pages if address.endswith("/instructors.html")))
        assert tab.locator("article pre").count() > 0
        assert tab.eval_on_selector_all("article pre", hidden) == []
    finally:
        tab.set_viewport_size(phone)


PROSE = """() => {
    const article = document.querySelector("article").cloneNode(true);
    const other = "details, .exercise, #exercises, table, pre, .math, .headerlink";
    article.querySelectorAll(other).forEach(each => each.remove());
    return [...article.querySelectorAll("p, h1, h2, h3")].map(each => each.textContent).join(". ");
}"""


def test_a_chapter_opens_with_its_verdict_and_is_short_and_its_own(site, tab):
    phone, sentences = tab.viewport_size, []
    tab.set_viewport_size({"width": 1280, "height": 800})
    try:
        for chapter in papers.CHAPTERS:
            tab.goto(f"{site}checks/{chapter}.html")
            verdict = tab.locator(".admonition", has_text="Verdict on")
            expect(verdict).to_be_in_viewport(ratio=1, timeout=PATIENCE)
            text = " ".join(tab.evaluate(PROSE).split())
            assert 800 < len(text.split()) <= 2000
            sentences.append(set(re.split(r"[.:]+ ", text)))
    finally:
        tab.set_viewport_size(phone)
    assert len(" ".join(set.intersection(*sentences)).split()) <= 300


def test_the_course_plan_leads_to_an_exercise_that_downloads(site, tab):
    tab.goto(f"{site}book/instructors.html")
    tab.get_by_role("link", name="albadr2022-4-elm").click()
    expect(tab.locator("#albadr2022-4-elm")).to_be_in_viewport(timeout=PATIENCE)
    link = tab.locator("a[href$='albadr2022-4-elm.ipynb']").evaluate("a => a.href")
    assert "def elm(" in tab.request.get(link).text()


def test_the_front_page_links_the_chapters_in_the_sidebars_order(site, tab):
    tab.goto(f"{site}book/index.html")
    links = "all => all.map(a => a.href)"
    sidebar = tab.eval_on_selector_all(".bd-docs-nav a[href*='notebooks/']", links)
    assert tab.eval_on_selector_all("article a[href*='notebooks/']", links)[:5] == sidebar


def test_the_front_page_opens_and_search_finds_relieff(site, tab):
    tab.goto(site)
    expect(tab.locator("article h1")).to_contain_text("coughbook", timeout=PATIENCE)
    tab.goto(f"{site}search.html?q=ReliefF")
    hit = tab.locator("ul.search a[href*='erdogan2021']").first
    expect(hit).to_be_visible(timeout=PATIENCE)


def test_a_phone_has_one_search_button_and_its_menu_opens(site, tab):
    tab.goto(f"{site}book/index.html")
    expect(tab.locator(".search-button__button:visible")).to_have_count(1, timeout=PATIENCE)
    tab.locator(".primary-toggle:visible").click()
    link = tab.locator(".bd-docs-nav a[href*='transfer']")
    expect(link).to_be_in_viewport(timeout=PATIENCE)


def test_a_tap_enlarges_a_figure_and_another_closes_it(site, tab):
    tab.goto(f"{site}book/index.html")
    small, large = tab.locator("article .cell_output img").first, tab.locator("dialog.enlarged img")
    small.click()
    expect(large).to_be_visible(timeout=PATIENCE)
    assert large.get_attribute("alt") == small.get_attribute("alt")
    assert large.bounding_box()["width"] > 1.8 * small.bounding_box()["width"]
    tab.get_by_role("button", name="Close").click()
    expect(large).to_have_count(0, timeout=PATIENCE)


@pytest.mark.parametrize("chapter", papers.CHAPTERS)
def test_solutions_unfold_and_the_notebook_downloads(site, tab, chapter):
    tab.goto(f"{site}notebooks/{chapter}.html")
    solution = tab.locator("details", has=tab.locator("summary", has_text="Solution")).first
    answer = solution.locator("pre").first
    expect(answer).to_be_hidden()
    solution.locator("summary").first.click()
    expect(answer).to_be_visible(timeout=PATIENCE)
    link = tab.locator("a.btn-download-source-button[href$='.ipynb']").evaluate("a => a.href")
    notebook = json.loads(tab.request.get(link).body())
    assert any(cell.get("outputs") for cell in notebook["cells"])
