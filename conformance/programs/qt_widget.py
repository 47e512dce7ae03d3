"""A Qt 5 QOpenGLWidget, drawn by a shader and then by QPainter's own shaders, with an ordinary widget on top."""

from PyQt5.QtCore import QPoint, Qt
from PyQt5.QtGui import (
    QColor,
    QConicalGradient,
    QOpenGLShader,
    QOpenGLShaderProgram,
    QOpenGLVersionProfile,
    QPainter,
    QPainterPath,
    QPen,
    QVector2D,
)
from PyQt5.QtWidgets import QApplication, QOpenGLWidget, QPushButton

TRIANGLE_STRIP, TEXTURE_1D, MIN_FILTER, LINEAR, RGBA, UNSIGNED_BYTE = 0x5, 0xDE0, 0x2801, 0x2601, 0x1908, 0x1401
VERTEX = "attribute vec2 corner; varying vec2 at; void main() { gl_Position = vec4(corner, 0, 1); at = corner; }"
FRAGMENT = "uniform sampler1D map; varying vec2 at; void main() { gl_FragColor = texture1D(map, length(at)); }"


class Widget(QOpenGLWidget):
    def initializeGL(self) -> None:
        profile = QOpenGLVersionProfile()
        profile.setVersion(2, 1)
        self.gl = self.context().versionFunctions(profile)
        self.gl.glTexImage1D(TEXTURE_1D, 0, RGBA, 4, 0, RGBA, UNSIGNED_BYTE, bytes([0, 0, 90, 255] * 4))
        self.gl.glTexSubImage1D(TEXTURE_1D, 0, 1, 2, RGBA, UNSIGNED_BYTE, bytes([250, 200, 0, 255, 0, 160, 90, 255]))
        self.gl.glTexParameteri(TEXTURE_1D, MIN_FILTER, LINEAR)
        self.program = QOpenGLShaderProgram()
        self.program.addShaderFromSourceCode(QOpenGLShader.Vertex, VERTEX)
        self.program.addShaderFromSourceCode(QOpenGLShader.Fragment, FRAGMENT)
        self.program.link()

    def paintGL(self) -> None:
        self.program.bind()
        self.program.enableAttributeArray("corner")
        self.program.setAttributeArray("corner", [QVector2D(x, y) for y in (-1, 1) for x in (-1, 1)])
        self.gl.glDrawArrays(TRIANGLE_STRIP, 0, 4)
        self.program.disableAttributeArray("corner")
        self.program.release()
        with QPainter(self) as painter:
            self.paint_over(painter)

    def paint_over(self, painter: QPainter) -> None:
        gradient = QConicalGradient(320, 240, 30)
        gradient.setColorAt(0, QColor(255, 0, 0, 220))
        gradient.setColorAt(1, QColor(255, 255, 255, 90))
        loop = QPainterPath(QPoint(100, 380))
        loop.cubicTo(900, -100, -260, -100, 540, 380)
        painter.setPen(QPen(Qt.black, 5, Qt.DashLine))
        painter.setBrush(gradient)
        painter.drawPath(loop)
        font = painter.font()
        font.setPixelSize(32)
        painter.setFont(font)
        painter.setPen(Qt.white)
        painter.drawText(120, 440, "A strip of texels")


application = QApplication([])
widget = Widget()
QPushButton("Composited", widget).move(20, 20)
widget.setGeometry(0, 0, 640, 480)
widget.frameSwapped.connect(lambda: print("stopped", flush=True))
widget.show()
application.exec()
