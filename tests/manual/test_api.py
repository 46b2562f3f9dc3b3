"""The API reference, in the built book."""

import re

import pytest

from coughbook import datasets, evaluation, features, models, report, search, selection


@pytest.mark.slow
def test_it_documents_every_public_name(book):
    page = (book / "html/book/manual/api.html").read_text(encoding="utf-8")
    documented = set(re.findall(r'id="coughbook\.(?:\w+\.)?(\w+)"', page))
    packages = (datasets, evaluation, features, models, report, search, selection)
    public = {name for each in packages for name in each.__all__ if callable(getattr(each, name))}
    assert not (public | {"extract", "assess"}) - documented
    assert "It is not changed" in page


@pytest.mark.slow
def test_an_entry_links_to_its_source_and_to_what_it_mentions(book):
    page = (book / "html/book/manual/api.html").read_text(encoding="utf-8")
    entry = page.partition('id="coughbook.models.PSOELM"')[2].partition("</dd></dl>")[0]
    assert 'href="#coughbook.search.particle_swarm"' in entry
    assert "_modules/coughbook/models/elm.html#PSOELM" in entry
    mentions = re.findall(r'(<a [^>]*>)?<code class="xref py py-obj[^>]*><span[^>]*>([^<]*)', page)
    assert [name for link, name in mentions if not link] == []
    assert "def swarm" in re.sub(
        "<.*?>", "", (book / "html/_modules/coughbook/models/elm.html").read_text("utf-8")
    )
