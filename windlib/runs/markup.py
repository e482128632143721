"""Small pieces of HTML, for notebooks and pages alike. All text that enters is escaped."""

from html import escape

PLAIN = 'class="windlib tex2jax_ignore mathjax_ignore"'  # a "$" in a user's text is no formula


def attribute(words: object) -> str:
    """Any value, as it may stand between a tag's quotes."""
    return escape(str(words))


def text(words: object) -> str:
    """Any value, as it may stand between tags."""
    # JupyterLab typesets "$...$" in any one text node, whatever the class around it
    return escape(str(words)).replace("$", "<span>$</span>")


def paragraph(words: str, lead: str = "") -> str:
    """A paragraph of text, after a lead in bold."""
    return f"<p {PLAIN}>{f'<b>{text(lead)}</b> ' if lead else ''}{text(words)}</p>"
