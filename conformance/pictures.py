"""Compares what two renderers drew."""

from pathlib import Path

import numpy as np
from PIL import Image


def differing_share(ours: Image.Image, theirs: Image.Image, evidence: Path) -> float:
    """The share of pixels in which some channel differs by over 6%. Saves both pictures and those pixels, side by side."""
    a, b = (np.asarray(picture.convert("RGB"), np.int16) for picture in (ours, theirs))
    differs = np.abs(a - b).max(axis=2) > 0.06 * 255
    marks = np.repeat(255 * differs[..., np.newaxis], 3, axis=2)
    Image.fromarray(np.hstack([a, b, marks]).astype(np.uint8)).save(evidence, compress_level=1)
    return float(differs.mean())


def is_blank(picture: Image.Image) -> bool:
    return picture.convert("RGB").getcolors(1) is not None
