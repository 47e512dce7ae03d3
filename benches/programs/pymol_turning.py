"""A script for PyMOL: turns what it shows for FRAMES frames, and quits."""

import os

from pymol import cmd, gui

widget = gui.get_qtwindow().pymolwidget
paint_still, frames_left = widget.paintGL, int(os.environ["FRAMES"])


def paint_and_turn() -> None:
    global frames_left
    paint_still()
    frames_left -= 1
    if frames_left < 0:
        cmd.quit()
    cmd.turn("y", 7)


widget.paintGL = paint_and_turn
