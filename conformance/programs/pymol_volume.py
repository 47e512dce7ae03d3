"""A script for PyMOL: a peptide's density as a volume, whose colour ramp is a 1D texture, around its atoms."""

from pymol import cmd, gui

cmd.load("/usr/share/pymol/data/demo/pept.pdb", "peptide")
cmd.show_as("sticks")
cmd.show("spheres", "resi 1")
cmd.show("cartoon")
cmd.map_new("density", "gaussian", 0.7, "peptide", 3)
cmd.volume("cloud", "density")
cmd.volume_color("cloud", "0.2 blue 0  0.6 cyan 0.04  1.5 yellow 0.08  3 red 0.3")
cmd.orient("peptide")

widget = gui.get_qtwindow().pymolwidget
paint = widget.paintGL


def paint_and_tell() -> None:
    paint()
    widget.swapBuffers()
    print("stopped", flush=True)


widget.setAutoBufferSwap(False)
widget.paintGL = paint_and_tell
