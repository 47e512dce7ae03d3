"""VTK shows a colour-mapped surface, translucent shapes with wide lines, or a ray-cast volume, with its defaults.

Given a number of frames too, it turns the scene for so many and ends. Given a PNG's name, it saves that and ends."""

import sys
import time

import vtkmodules.vtkRenderingFreeType
import vtkmodules.vtkRenderingOpenGL2
import vtkmodules.vtkRenderingVolumeOpenGL2  # noqa: F401 - importing these three registers their classes
from vtkmodules.vtkCommonComputationalGeometry import vtkParametricRandomHills
from vtkmodules.vtkCommonDataModel import vtkPiecewiseFunction
from vtkmodules.vtkCommonExecutionModel import vtkAlgorithm
from vtkmodules.vtkFiltersCore import vtkElevationFilter
from vtkmodules.vtkFiltersSources import vtkConeSource, vtkCubeSource, vtkParametricFunctionSource, vtkSphereSource
from vtkmodules.vtkImagingCore import vtkRTAnalyticSource
from vtkmodules.vtkIOImage import vtkPNGWriter
from vtkmodules.vtkRenderingAnnotation import vtkScalarBarActor
from vtkmodules.vtkRenderingCore import (
    vtkActor,
    vtkColorTransferFunction,
    vtkPolyDataMapper,
    vtkProp,
    vtkRenderer,
    vtkRenderWindow,
    vtkVolume,
    vtkWindowToImageFilter,
)
from vtkmodules.vtkRenderingVolume import vtkGPUVolumeRayCastMapper


def colour_map(low: float, high: float) -> vtkColorTransferFunction:
    colours = vtkColorTransferFunction()
    for step, colour in enumerate([(0.2, 0.1, 0.6), (0, 0.7, 0.6), (1, 0.9, 0.1), (0.9, 0.1, 0)]):
        colours.AddRGBPoint(low + (high - low) * step / 3, *colour)
    return colours


def actor_of(source: vtkAlgorithm) -> vtkActor:
    mapper, actor = vtkPolyDataMapper(), vtkActor()
    mapper.SetInputConnection(source.GetOutputPort())
    actor.SetMapper(mapper)
    return actor


def surface() -> list[vtkProp]:
    hills, heights = vtkParametricFunctionSource(), vtkElevationFilter()
    hills.SetParametricFunction(vtkParametricRandomHills())
    heights.SetInputConnection(hills.GetOutputPort())
    heights.SetHighPoint(0, 0, 6)
    actor, legend, colours = actor_of(heights), vtkScalarBarActor(), colour_map(0, 1)
    actor.RotateX(-80)
    actor.GetMapper().SetLookupTable(colours)
    actor.GetMapper().InterpolateScalarsBeforeMappingOn()  # which makes the map a texture
    legend.SetLookupTable(colours)
    return [actor, legend]


def translucency() -> list[vtkProp]:
    sphere, cone, cube = (actor_of(source()) for source in (vtkSphereSource, vtkConeSource, vtkCubeSource))
    for actor, colour in ((sphere, (1, 0.3, 0)), (cone, (0, 0.8, 1))):
        actor.GetProperty().SetColor(*colour)
        actor.GetProperty().SetOpacity(0.6)
    cube.GetProperty().SetRepresentationToWireframe()
    cube.GetProperty().SetLineWidth(5)
    cube.GetProperty().LightingOff()  # or the two faces of an edge fight over its colour
    return [sphere, cone, cube]


def volume() -> list[vtkProp]:
    wavelet, mapper, opacity = vtkRTAnalyticSource(), vtkGPUVolumeRayCastMapper(), vtkPiecewiseFunction()
    mapper.SetInputConnection(wavelet.GetOutputPort())
    mapper.AutoAdjustSampleDistancesOff()  # or the picture depends on how long the last one took
    opacity.AddPoint(110, 0)
    opacity.AddPoint(280, 0.6)
    cloud = vtkVolume()
    cloud.SetMapper(mapper)
    cloud.GetProperty().SetColor(colour_map(110, 250))
    cloud.GetProperty().SetScalarOpacity(opacity)
    cloud.GetProperty().SetInterpolationTypeToLinear()
    cloud.GetProperty().ShadeOn()
    return [cloud]


def save(window: vtkRenderWindow, path: str) -> None:
    picture, writer = vtkWindowToImageFilter(), vtkPNGWriter()
    picture.SetInput(window)
    writer.SetInputConnection(picture.GetOutputPort())
    writer.SetFileName(path)
    writer.Write()
    print("renderer:", window.ReportCapabilities().partition("renderer string:")[2].split()[0])


renderer, window = vtkRenderer(), vtkRenderWindow()
for prop in {"surface": surface, "translucency": translucency, "volume": volume}[sys.argv[1]]():
    renderer.AddViewProp(prop)
renderer.SetBackground(0.1, 0.1, 0.15)
renderer.GetActiveCamera().Azimuth(30)
renderer.GetActiveCamera().Elevation(25)
renderer.ResetCamera()
renderer.GetActiveCamera().Zoom(1.3)
window.AddRenderer(renderer)
window.SetSize(640, 480)
window.Render()
if sys.argv[-1].endswith(".png"):
    save(window, sys.argv[-1])
elif len(sys.argv) > 2:
    for _ in range(int(sys.argv[2]) - 1):
        renderer.GetActiveCamera().Azimuth(7)
        renderer.ResetCameraClippingRange()
        window.Render()
else:
    print("stopped", flush=True)
    time.sleep(3600)
