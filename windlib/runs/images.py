"""A figure as the bytes of a file, the same in every run."""

import io
import struct
import textwrap
import zlib
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text

DPI = 200
# Without these, a file would hold the time of the run and matplotlib's version.
_METADATA: dict[str, dict[str, Any]] = {
    "pdf": {"CreationDate": None, "Creator": None, "Producer": None},
    "svg": {"Date": None, "Creator": None},
}


def stamp(figure: Figure, basis: str) -> None:
    """Write what the figure rests on along its foot."""
    words = textwrap.fill(f"Data: {basis}", int(figure.get_figwidth() * 18))
    figure.supxlabel(words, x=0.995, ha="right", fontsize=7, color="0.3", parse_math=False)


def image_bytes(figure: Figure, suffix: str) -> bytes:
    """The figure as a "png", "pdf" or "svg" file."""
    if suffix == "png":
        return _png_bytes(figure)
    image = io.BytesIO()
    # An SVG's ids are random unless salted. Journals ask for TrueType fonts (42) in a PDF.
    with mpl.rc_context({"svg.hashsalt": "windlib", "pdf.fonttype": 42}):
        figure.savefig(image, format=suffix, dpi=DPI, metadata=_METADATA[suffix])
    return image.getvalue()


def _png_bytes(figure: Figure) -> bytes:
    """The picture that savefig gives, with no trial drawing and no slow search for small files."""
    canvas, dpi = figure.canvas, figure.dpi
    try:
        figure.set_dpi(DPI)
        drawn = FigureCanvasAgg(figure)
        drawn.draw()
    finally:
        figure.set_dpi(dpi)
        figure.set_canvas(canvas)
    for text in figure.findobj(Text):  # each would keep the canvas's megabytes alive
        vars(text)["_renderer"] = None
    return _as_png(np.asarray(drawn.buffer_rgba()))


def _as_png(pixels: np.ndarray) -> bytes:
    """RGBA pixels as a PNG with no filters, which for line drawings gain little and cost much."""

    def chunk(kind: bytes, data: bytes) -> bytes:
        return (
            struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
        )

    height, width, _ = pixels.shape
    rows = np.pad(pixels.reshape(height, -1), [(0, 0), (1, 0)])  # each begins with its filter, 0
    per_metre = round(DPI / 0.0254)
    chunks = [
        chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 6, 0, 0, 0)),  # 8-bit RGBA
        chunk(b"pHYs", struct.pack(">IIB", per_metre, per_metre, 1)),
        chunk(b"IDAT", zlib.compress(rows.tobytes(), 3)),
        chunk(b"IEND", b""),
    ]
    return b"\x89PNG\r\n\x1a\n" + b"".join(chunks)
