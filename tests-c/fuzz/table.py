"""Usage: table.py HEADER REGISTRY

Prints the fuzzer's table in C: every command that the header declares, with what the Khronos registry says of its
parameters. A command added to strandgl is therefore fuzzed with no further work.
"""

import re
import sys
from collections import defaultdict
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

OWN_EXTENSIONS = Path(__file__).parents[2] / "src/gl/extensions.txt"

# Parameters that say how much memory there is or how much work to do. A huge one is no fault of the library's.
AMOUNTS = {"n", "count", "drawcount", "mapsize", "numAttachments", "i1", "i2", "j1", "j2", "ustride", "vstride"}
AMOUNTS |= {"uniformCount"}
NAMES = {"texture", "buffer", "framebuffer", "renderbuffer", "list", "id", "name", "base", "srcName", "dstName"}
NAMES |= {"shader", "program", "obj", "containerObj", "vaobj", "sampler"}
NAMES |= {"pipeline", "xfb", "origtexture", "readBuffer", "writeBuffer"}
# What the integer forms of glTexParameter, glTexEnv, glFog and the like may be given.
SETTINGS = re.compile(
    "Texture(Min|Mag|Wrap|Env|Gen|Compare|Swizzle)|Fog(Mode|Coord)|ConvolutionBorder|LightModelColor|DepthFunction"
    "|BlendingFactor|PixelFormat"
)


def text(element: Element, tag: str) -> str:
    return element.findtext(tag) or ""


def enum_groups(registry: Element, header: str) -> dict[str, set[str]]:
    """The registry's groups, less the enums of versions and extensions that have little to do with strandgl."""
    extensions = set(re.findall(r"\w+", OWN_EXTENSIONS.read_text()))
    providers = [f for f in registry.findall("feature[@api='gl']") if f.attrib["number"] <= "4.5"]
    providers += [e for e in registry.iter("extension") if {e.attrib["name"], e.attrib["name"][3:]} & extensions]
    wanted = {enum.attrib["name"] for provider in providers for enum in provider.iter("enum")}
    wanted &= set(re.findall(r"#\s*define (GL_\w+) ", header))
    groups = defaultdict(set)
    for enum in registry.findall("enums/enum"):
        if enum.attrib["name"] in wanted and len(enum.attrib["value"]) <= len("0xFFFFFFFF"):
            for group in ["any", *filter(None, enum.get("group", "").split(","))]:
                groups[group].add(enum.attrib["name"])
                if SETTINGS.match(group):
                    groups["setting"].add(enum.attrib["name"])
    groups["packed"] = {"GL_INT_2_10_10_10_REV", "GL_UNSIGNED_INT_2_10_10_10_REV"}
    return groups


def passing(command: str, parameter: Element, siblings: set[str]) -> str:
    """How the argument is passed: see `Passing` in fuzz.h."""
    declaration, name = "".join(parameter.itertext()), text(parameter, "name")
    is_input = declaration.startswith("const")
    is_image = {"format", "type"} <= siblings and not command.startswith("glClear")
    if name == "indirect":
        return "DRAWS" if "*" in declaration else "DISPATCH"
    if name == "ptr":
        return "SYNC"
    if name == "binary" and command == "glProgramBinary":
        return "BINARY"
    if "*" not in declaration:
        return {"GLsync": "SYNC", "GLDEBUGPROC": "CALLBACK"}.get(text(parameter, "ptype"), "BY_VALUE")
    if name == "indices" and "Draw" in command:
        return "INDICES" if declaration.count("*") == 1 else "INDEX_LISTS"
    if command in ("glShaderSource", "glCreateShaderProgramv"):
        return "SOURCES" if name.startswith("string") else "LENGTHS"
    if name in ("varyings", "uniformNames"):
        return "VARIABLES"
    if name in ("name", "uniformBlockName") and is_input:
        return "VARIABLE"
    if name == "pointer" and is_input:
        return "VERTICES"
    if is_image or re.search("Bitmap|PolygonStipple|PixelMap|CompressedTex", command):
        return "UNPACKED" if is_input else "PACKED"
    if not is_input:
        return "OUTPUT"
    return "ARRAY" if text(parameter, "ptype") not in ("", "GLchar") else "BYTES"


def meaning(command: str, parameter: Element, siblings: set[str], lengths: set[str]) -> str:
    """What the value, or each value of an array, stands for: see `Meaning` in fuzz.h."""
    name, c_type = text(parameter, "name"), text(parameter, "ptype")
    if c_type == "GLbitfield":
        return "BITS"
    if c_type == "GLenum" or name == "internalformat":
        return "ENUM"
    if name.startswith("num_groups"):
        return "GROUPS"
    if command == "glPatchParameterfv":
        return "LEVEL"
    if name == "program":
        return "PROGRAM"
    if name in ("param", "params") and "pname" in siblings and "PixelStore" not in command:
        return "SETTING"
    if name.endswith("ufSize") or name in ("maxCount", "maxLength"):
        return "CAPACITY"
    if name == "instancecount":
        return "REPEATS"
    if c_type != "GLsizeiptr" and name in AMOUNTS | lengths or name == "stride" and command.startswith("glMap"):
        return "AMOUNT"
    if c_type in ("GLuint", "GLhandleARB") and (name.removesuffix("s") in NAMES or name.endswith("buffer")):
        return "NAME"
    return "REAL" if re.match("GL(float|double|clamp)", c_type) else "WHOLE"


def describe(command: Element, groups: dict[str, set[str]]) -> tuple[str, str]:
    """A function that makes the call from an array of values, and the command's row."""
    name, parameters = text(command, "proto/name"), command.findall("param")
    siblings = {text(parameter, "name") for parameter in parameters}
    lengths = {parameter.get("len", "") for parameter in parameters} | {"length"}
    arguments, rows = [], []
    for index, parameter in enumerate(parameters):
        c_type, group = text(parameter, "ptype") or "GLubyte", parameter.get("group", "")
        how, what = passing(name, parameter, siblings), meaning(name, parameter, siblings, lengths)
        is_real = bool(re.match("GL(float|double|clamp)", c_type))
        is_pointer = how not in ("BY_VALUE", "DISPATCH")
        arguments.append(f"values[{index}].{'pointer' if is_pointer else 'real' if is_real else 'whole'}")
        if re.search(r"P\dui", name) and text(parameter, "name") == "type":
            group = "packed"
        group = "setting" if what == "SETTING" else group if len(groups.get(group, ())) > 0 else "any"
        rows.append(f'{{"{text(parameter, "name")}", {how}, {what}, sizeof({c_type}), {int(is_real)}, &{group}_enums}}')
    call = f"{name}({', '.join(arguments)})"
    body = (
        f"return (intptr_t){call};"
        if command.find("proto/ptype") is not None or "*" in (command.findtext("proto") or "")
        else f"{call}; return 0;"
    )
    function = f"static intptr_t call_{name}(const Value *values) {{ (void)values; {body} }}"
    return function, f'{{"{name}", call_{name}, {len(rows)}, {{{", ".join(rows) or "{0}"}}}}},'


def main(header_path: str, registry_path: str) -> None:
    header, registry = Path(header_path).read_text(), ElementTree.parse(registry_path).getroot()
    declared = set(re.findall(r"\b(gl[A-Z]\w+)\(", header))
    groups = enum_groups(registry, header)
    # A command's other names are the same function.
    commands = [
        command
        for command in registry.findall("commands/command")
        if text(command, "proto/name") in declared
        and not any(alias.attrib["name"] in declared for alias in command.findall("alias"))
    ]
    functions, rows = zip(*(describe(command, groups) for command in commands), strict=True)
    print('#include "fuzz.h"')
    for group, names in sorted(groups.items()):
        members = ", ".join(f'{{"{name}", {name}}}' for name in sorted(names))
        print(f"const Group {group}_enums = {{{len(names)}, (const Enum[]){{{members}}}}};")
    print(*functions, "const Command commands[] = {", *rows, "};", sep="\n")
    print("const int command_count = COUNT(commands);")


main(*sys.argv[1:])
