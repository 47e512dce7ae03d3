"""Draws a program through an OSMesa library, which it loads into this process."""

import ctypes
import re
from array import array
from collections.abc import Sequence
from ctypes import c_char_p, c_float, c_int, c_ssize_t, c_void_p
from pathlib import Path

from ..system import ROOT, require
from .datatypes import FLOATS, Kind
from .inputs import BACKGROUND, PICTURE_SIDE, TEXTURE_SIDE, Input, Inputs, Texture, UniformBlock

HEADER = (ROOT / "include/strandgl.h").read_text()
GL = {name: int(number, 16) for name, number in re.findall(r"#define GL_(\w+) +(0x[0-9A-Fa-f]+)", HEADER)}


def floats(numbers: Sequence[float]) -> bytes:
    return array("f", numbers).tobytes()


class Canvas:
    """A current context that draws into floats."""

    def __init__(self, path: Path) -> None:
        self.library = ctypes.CDLL(str(path))
        self.library.OSMesaGetProcAddress.restype = self.library.OSMesaCreateContext.restype = c_void_p
        self.window = ctypes.create_string_buffer(4)
        context = c_void_p(self.library.OSMesaCreateContext(GL["RGBA"], None))
        require(self.library.OSMesaMakeCurrent(context, self.window, GL["UNSIGNED_BYTE"], 1, 1), f"no context: {path}")
        self.renderer = self.text(GL["RENDERER"])
        self.call("BindRenderbuffer", GL["RENDERBUFFER"], renderbuffer := self.new("Renderbuffers"))
        self.call("RenderbufferStorage", GL["RENDERBUFFER"], GL["RGBA32F"], PICTURE_SIDE, PICTURE_SIDE)
        self.call("BindFramebuffer", GL["FRAMEBUFFER"], self.new("Framebuffers"))
        attachment = GL["FRAMEBUFFER"], GL["COLOR_ATTACHMENT0"]
        self.call("FramebufferRenderbuffer", *attachment, GL["RENDERBUFFER"], renderbuffer)
        self.call("Viewport", 0, 0, PICTURE_SIDE, PICTURE_SIDE)
        self.call("ClearColor", *map(c_float, BACKGROUND))
        self.call("EnableClientState", GL["VERTEX_ARRAY"])

    def address(self, name: str) -> int:
        address: int = self.library.OSMesaGetProcAddress(f"gl{name}".encode())
        require(address, f"there is no gl{name}")
        return address

    def call(self, name: str, *arguments: object) -> int:
        return int(ctypes.CFUNCTYPE(c_int)(self.address(name))(*arguments))

    def text(self, name: int) -> str:
        return str(ctypes.CFUNCTYPE(c_char_p, c_int)(self.address("GetString"))(name).decode())

    def new(self, objects: str) -> int:
        self.call(f"Gen{objects}", 1, ctypes.byref(name := c_int()))
        return name.value

    def require_status(self, kind: str, name: int, status: str) -> None:
        self.call(f"Get{kind}iv", name, GL[f"{status.upper()}_STATUS"], ctypes.byref(succeeded := c_int()))
        self.call(f"Get{kind}InfoLog", name, 4096, None, log := ctypes.create_string_buffer(4096))
        require(succeeded.value, f"it does not {status}\n{log.value.decode(errors='replace')}")

    def link(self, program: int, sources: Sequence[str]) -> None:
        for stage, source in zip(["VERTEX_SHADER", "FRAGMENT_SHADER"], sources, strict=True):
            shader = self.call("CreateShader", GL[stage])
            self.call("AttachShader", program, shader)
            self.call("DeleteShader", shader)
            self.call("ShaderSource", shader, 1, ctypes.byref(c_char_p(source.encode())), None)
            self.call("CompileShader", shader)
            self.require_status("Shader", shader, "compile")
        self.call("LinkProgram", program)
        self.require_status("Program", program, "link")

    def set_uniform(self, program: int, uniform: Input) -> None:
        location, type = self.call("GetUniformLocation", program, uniform.name.encode()), uniform.type
        if type.is_matrix:
            self.call(f"UniformMatrix{str(type).removeprefix('mat')}fv", location, 1, False, floats(uniform.numbers))
        elif type.kind in FLOATS:
            self.call(f"Uniform{type.rows}fv", location, 1, floats(uniform.numbers))
        else:
            suffix, code = ("uiv", "I") if type.kind == Kind.UINT else ("iv", "i")
            self.call(f"Uniform{type.rows}{suffix}", location, 1, array(code, map(int, uniform.numbers)).tobytes())

    def set_block(self, program: int, binding: int, block: UniformBlock) -> None:
        self.call("BindBuffer", GL["UNIFORM_BUFFER"], 1 + binding)
        self.call("BufferData", GL["UNIFORM_BUFFER"], c_ssize_t(len(block.contents)), block.contents, GL["STATIC_DRAW"])
        self.call("BindBufferBase", GL["UNIFORM_BUFFER"], binding, 1 + binding)
        # llvmpipe may drop one that is not used.
        if (index := self.call("GetUniformBlockIndex", program, block.name.encode())) >= 0:
            self.call("UniformBlockBinding", program, index, binding)

    def set_texture(self, program: int, unit: int, texture: Texture) -> None:
        target, filter = GL[f"TEXTURE_{texture.axes}D"], "LINEAR" if texture.is_linear else "NEAREST"
        self.call("ActiveTexture", GL["TEXTURE0"] + unit)
        self.call("BindTexture", target, 1 + unit)
        self.call("TexParameteri", target, GL["TEXTURE_MAG_FILTER"], GL[filter])
        filter += "_MIPMAP_NEAREST" if len(texture.levels) > 1 else ""
        self.call("TexParameteri", target, GL["TEXTURE_MIN_FILTER"], GL[filter])
        for level, texels in enumerate(texture.levels):
            shape = GL["RGBA32F"], *[TEXTURE_SIDE >> level] * texture.axes, 0
            self.call(f"TexImage{texture.axes}D", target, level, *shape, GL["RGBA"], GL["FLOAT"], floats(texels))
        self.call("Uniform1i", self.call("GetUniformLocation", program, texture.sampler.encode()), unit)

    def draw_cells(self, program: int, inputs: Inputs) -> None:
        # OpenGL reads these only when it draws, so they must stay alive until then.
        positions, arrays = floats(inputs.positions), [array("f", given.numbers) for given in inputs.attributes]
        self.call("VertexPointer", 4, GL["FLOAT"], 0, positions)
        enabled = []
        for attribute, numbers in zip(inputs.attributes, arrays, strict=True):
            first, type = self.call("GetAttribLocation", program, attribute.name.encode()), attribute.type
            for column in range(type.columns if first >= 0 else 0):
                start = c_void_p(numbers.buffer_info()[0] + 4 * type.rows * column)
                self.call("VertexAttribPointer", first + column, type.rows, GL["FLOAT"], False, 4 * type.count, start)
                self.call("EnableVertexAttribArray", first + column)
                enabled.append(first + column)
        self.call("DrawArrays", GL["TRIANGLES"], 0, len(inputs.positions) // 4)
        for location in enabled:
            self.call("DisableVertexAttribArray", location)

    def draw(self, sources: Sequence[str], inputs: Inputs) -> bytes:
        """The picture, as four floats for each pixel."""
        program = self.call("CreateProgram")
        try:
            self.link(program, sources)
            self.call("UseProgram", program)
            for uniform in inputs.uniforms:
                self.set_uniform(program, uniform)
            for binding, block in enumerate(inputs.blocks):
                self.set_block(program, binding, block)
            for unit, texture in enumerate(inputs.textures):
                self.set_texture(program, unit, texture)
            self.call("Clear", GL["COLOR_BUFFER_BIT"])
            self.draw_cells(program, inputs)
        finally:
            self.call("UseProgram", 0)
            self.call("DeleteProgram", program)
        picture = ctypes.create_string_buffer(16 * PICTURE_SIDE**2)
        self.call("ReadPixels", 0, 0, PICTURE_SIDE, PICTURE_SIDE, GL["RGBA"], GL["FLOAT"], picture)
        require((error := self.call("GetError")) == 0, f"there is an OpenGL error\n{error:#x}")
        return picture.raw
