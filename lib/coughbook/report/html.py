"""Sentences and tables as notebook output. All text is escaped: a user's words stay words."""

import inspect
from base64 import b64encode
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from html import escape
from textwrap import dedent
from typing import Any, NamedTuple, Protocol

import pandas as pd
from markdown_it import MarkdownIt
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import get_lexer_by_name

SYNTHETIC = "Synthetic data: not evidence about COVID-19."
_PLAIN = "coughbook tex2jax_ignore mathjax_ignore"
_STYLE = """
:root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif }
body { margin: 0 auto; max-width: 50rem; padding: 1rem; overflow-wrap: break-word }
.scrolls { margin: 1rem 0; overflow-x: auto }
table { border-collapse: collapse; font-size: .875rem; width: 100% }
th, td { border-bottom: 1px solid #8886; padding: .3rem .5rem; text-align: left }
caption { caption-side: bottom; opacity: .75; padding: .3rem .5rem; text-align: left }
img { background: white; max-width: 100% }
td { white-space: pre-line }
li { margin-bottom: .6rem }
summary { cursor: pointer; margin: .5rem 0 }
"""


class _Data(Protocol):
    @property
    def name(self) -> str: ...

    @property
    def is_synthetic(self) -> bool: ...


Source = _Data | str
"""The data behind a table or a figure, such as `Recordings`, or the line that names it."""


@dataclass(frozen=True, repr=False)
class Html:
    """Output that shows as HTML in a page and as text in a terminal. Pieces join with ``+``."""

    markup: str = ""
    text: str = ""

    def __add__(self, other: "Html") -> "Html":
        return Html(self.markup + other.markup, f"{self.text}\n\n{other.text}".strip("\n"))

    def __bool__(self) -> bool:
        return bool(self.markup)

    def __repr__(self) -> str:
        return self.text

    def _repr_html_(self) -> str:
        return f'<div class="{_PLAIN}">{self.markup}</div>'


class Together(tuple[Any, ...]):
    """Text and figures that a notebook shows one after another. Empty text is left out."""

    def _ipython_display_(self) -> None:
        from IPython.display import display

        display(*filter(None, self))  # type: ignore[no-untyped-call]


def together(*parts: Any) -> Together:
    """Several texts, tables and figures as the output of one cell."""
    return Together(parts)


def say(*paragraphs: str) -> Html:
    """Prose whose numbers come from the run. Empty paragraphs are dropped."""
    kept = [paragraph.strip() for paragraph in paragraphs if paragraph.strip()]
    return Html("".join(f"<p>{escape(paragraph)}</p>" for paragraph in kept), "\n\n".join(kept))


def markdown(text: str) -> Html:
    """Our own Markdown. HTML in it stays text."""
    markup = MarkdownIt("commonmark", {"html": False}).render(text.strip())
    return Html(markup.replace("<code>", '<code class="literal">'), text.strip())


def code(text: str, language: str = "python") -> Html:
    """Sphinx's own markup for code, which the theme colours and gives a copy button."""
    inner = highlight(text, get_lexer_by_name(language), HtmlFormatter(nowrap=True))
    return Html(
        f'<div class="highlight-default"><div class="highlight"><pre>{inner}</pre></div></div>',
        text,
    )


def source(*definitions: Any) -> Html:
    """The source of some functions or classes, as they are now."""
    shown = code("\n\n".join(dedent(inspect.getsource(each)) for each in definitions))
    return Html(f'<div class="source">{shown.markup}</div>', shown.text)


class Point(NamedTuple):
    """A finding: what it comes to, in a sentence, and the numbers behind that."""

    lead: str
    text: str


def points(*given: Point) -> Html:
    """A list with each lead in bold. A point without a text is dropped."""
    kept = [each for each in given if each.text]
    items = "".join(f"<li><strong>{escape(a)}</strong> {escape(b)}</li>" for a, b in kept)
    text = "\n".join(f"- {lead} {text}" for lead, text in kept)
    return Html(f'<ul class="points">{items}</ul>', text) if kept else Html()


def heading(text: str) -> Html:
    """A subheading whose words depend on the run."""
    return Html(f"<h3>{escape(text)}</h3>", text)


def box(kind: str, title: str, body: str) -> Html:
    """A call-out; ``kind`` is a Sphinx admonition class such as note or warning."""
    top = f'<p class="admonition-title">{escape(title)}</p>'
    markup = f'<div class="admonition {escape(kind)}">{top}{say(body).markup}</div>'
    return Html(markup, f"{title}\n{body}")


def folded(summary: str, content: Html) -> Html:
    """``content`` behind a line that opens it; nothing if it is empty."""
    markup = f"<details><summary>{escape(summary)}</summary>{content.markup}</details>"
    return Html(markup, content.text) if content.markup else content


def not_run(what: str = "") -> Html:
    """What stands in for a result that the parameters left out."""
    if not what:
        return say("Not run: this run has no results for this figure.")
    return say(f"Not run: the parameters experiments and protocols leave out {what}.")


def source_of(recordings: Source) -> str:
    """The line under every table and figure."""
    if isinstance(recordings, str):
        return recordings
    return SYNTHETIC if recordings.is_synthetic else f"Data: {recordings.name}."


def listed(words: Iterable[str], joint: str = "and") -> str:
    """``a, b and c``."""
    *first, last = words
    return f"{', '.join(first)} {joint} {last}" if first else last


def table(
    frame: pd.DataFrame, caption: str, recordings: Source | None = None, *, digits: str = ".3g"
) -> Html:
    """A captioned table. ``recordings`` is the data behind it; ``digits`` formats its floats."""

    def cell(value: object) -> str:
        if pd.isna(value):
            return "–"
        if isinstance(value, float) and value.is_integer():
            return f"{value:,.0f}"
        return format(value, digits) if isinstance(value, float) else str(value)

    cells = (frame.reset_index() if frame.index.name else frame).astype(object).map(cell)
    if recordings is not None:
        caption = f"{caption} {source_of(recordings)}".lstrip()
    captioned = f"<caption>{escape(caption)}</caption>" if caption else ""
    head = "".join(f'<th scope="col">{escape(str(name))}</th>' for name in cells)
    body = "".join(
        "<tr>" + "".join(f"<td>{escape(text)}</td>" for text in row) + "</tr>"
        for row in cells.to_numpy()
    )
    markup = (
        f'<div class="scrolls"><table class="table">{captioned}'
        f"<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>"
    )
    return Html(markup, f"{cells.to_string(index=False)}\n{caption}")


def image(figure: Any, about: str) -> Html:
    """A figure as part of the markup itself, with a caption."""
    data = f"data:image/png;base64,{b64encode(figure._repr_png_()).decode()}"
    return Html(f'<img src="{data}" alt="{escape(about)}">') + say(about)


def standalone(title: str, sections: Mapping[str, Html]) -> bytes:
    """A page that needs no other file. ``sections`` are by their headings."""
    body = "".join(f"<h2>{escape(name)}</h2>{each.markup}" for name, each in sections.items())
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title)}</title><style>{_STYLE}</style></head>"
        f"<body><main><h1>{escape(title)}</h1>{body}"
        "<p>Made by coughbook, which is research software and not a medical device.</p>"
        "</main></body></html>\n"
    ).encode(errors="replace")
