"""Compares what two renderers drew."""

from pathlib import Path

import numpy as np
from PIL import Image

from .system import require

# The share of pixels in which a channel may differ by over 6%. Mesa's own two rasterisers stay within this.
ALLOWED = 0.01
EXCEPTIONS = {
    "quasicrystal": 0.21,  # it magnifies rounding: in these frames softpipe differs from llvmpipe in 17%
    "glblur": 0.12,  # so do its many blended layers: softpipe differs in 10%
    "glmark2 refract": 0.025,  # and so do its two refractions: softpipe differs in 1.8%
    # The specification leaves the coverage of smooth lines loose.
    "gravitywell": 0.03,
    "handsy": 0.06,
    "winduprobot": 0.04,
    # Less is allowed where what matters is small.
    "mujoco": 0.003,  # without antialiasing, 0.5% differ
    "pyrender": 0.001,  # without antialiasing, 0.4% differ
    "GTK 4 GLArea": 0.0001,  # a slider's knob
}


def require_alike(name: str, ours: Image.Image, theirs: Image.Image, evidence: Path) -> float:
    """Gives the share of pixels that differ, and saves both pictures and those pixels side by side."""
    a, b = (np.asarray(picture.convert("RGB"), np.int16) for picture in (ours, theirs))
    differs = np.abs(a - b).max(axis=2) > 0.06 * 255
    marks = np.repeat(255 * differs[..., np.newaxis], 3, axis=2)
    Image.fromarray(np.hstack([a, b, marks]).astype(np.uint8)).save(evidence, compress_level=1)
    share = float(differs.mean())
    require(share <= EXCEPTIONS.get(name, ALLOWED), f"{share:.2%} of the pixels differ: see {evidence}")
    return share


def is_blank(picture: Image.Image) -> bool:
    return picture.convert("RGB").getcolors(1) is not None
