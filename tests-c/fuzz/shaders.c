// The shaders that a sequence starts with. Between them they index, divide, loop, emit and sample by values that the
// calls choose. Their loops are short, so that a draw ends soon.
#include "fuzz.h"

const Shader SHADERS[SHADER_COUNT] = {
    {GL_VERTEX_SHADER, "#version 120\n"
                       "uniform mat2 m2; uniform mat3 m3; uniform mat4 m4[2]; uniform mat2x3 m23; uniform mat2x4 m24;\n"
                       "uniform mat3x2 m32; uniform mat3x4 m34; uniform mat4x2 m42; uniform mat4x3 m43;\n"
                       "uniform int pick; attribute vec4 extra; varying vec4 value;\n"
                       "void main() {\n"
                       "    value = extra + m4[pick] * gl_Color + m24 * (m2 * (m42 * extra)) + m34 * (m3 * (m23 * (m32 "
                       "* (m43 * extra))));\n"
                       "    gl_Position = ftransform();\n"
                       "}\n"},
    {GL_FRAGMENT_SHADER,
     "#version 120\n"
     "uniform float f1[3]; uniform vec2 f2; uniform vec3 f3; uniform vec4 f4[2];\n"
     "uniform ivec2 i2; uniform ivec3 i3; uniform ivec4 i4; uniform bvec2 flags; uniform sampler1D ramp;\n"
     "varying vec4 value;\n"
     "void main() {\n"
     "    vec4 local[4] = vec4[](value, f4[i2.x], vec4(f3, f1[i2.y]), vec4(i4 / i3.x));\n"
     "    local[i3.y][i3.z] = f2.x;\n"
     "    gl_FragColor = local[int(value.x)] + texture1D(ramp, value.y, flags.x ? f2.y : 0.0);\n"
     "}\n"},
    {GL_VERTEX_SHADER,
     "uniform int pick; uniform vec4 f4; uniform sampler2D heights; attribute mat2 turn;\n"
     "void main() {\n"
     "    gl_Position = gl_ModelViewProjectionMatrix * gl_Vertex + texture2DLod(heights, turn * f4.xy, f4.z) * f4.w;\n"
     "    gl_ClipVertex = gl_Vertex;\n"
     "    gl_PointSize = gl_Normal.x + gl_Point.size;\n"
     "    gl_FrontColor = gl_Color + gl_LightSource[pick].diffuse;\n"
     "    gl_BackColor = gl_SecondaryColor;\n"
     "    gl_TexCoord[0] = gl_TextureMatrix[pick] * gl_MultiTexCoord0;\n"
     "    gl_FogFragCoord = gl_FogCoord;\n"
     "}\n"},
    {GL_FRAGMENT_SHADER, "#version 120\n"
                         "uniform int pick; uniform vec4 f4; uniform sampler2D picture; uniform samplerCube sky;\n"
                         "uniform sampler3D volume; uniform sampler2DShadow shadow;\n"
                         "void main() {\n"
                         "    vec4 at = gl_TexCoord[0] + f4 + gl_PointCoord.xyxy, sum = gl_Color;\n"
                         "    for (int i = 0; i < pick && i < 6; i++) sum += texture2DProj(picture, at + sum);\n"
                         "    if (sum.x < f4.y) discard;\n"
                         "    gl_FragData[0] = sum + textureCube(sky, at.xyz) + fwidth(at);\n"
                         "    gl_FragData[1] = gl_FrontFacing ? texture3D(volume, at.xyz) : shadow2D(shadow, at.xyz);\n"
                         "    gl_FragDepth = gl_FragCoord.z + f4.w;\n"
                         "}\n"},
    {GL_VERTEX_SHADER, "attribute vec4 extra;\n"
                       "void main() { gl_Position = extra; gl_FrontColor = extra.wzyx; gl_TexCoord[0] = extra; }\n"},
    {GL_VERTEX_SHADER,
     "#version 130\n"
     "uniform uint u1; uniform uvec2 u2; uniform uvec3 u3; uniform uvec4 u4[2]; uniform int pick;\n"
     "in vec4 extra; in ivec4 whole; out vec4 value; flat out uvec2 word; out float gl_ClipDistance[3];\n"
     "void main() {\n"
     "    gl_Position = extra + vec4(gl_VertexID % 3 - 1, gl_VertexID / 2 % 3 - 1, 0, 0);\n"
     "    word = u2 / u1 + (u4[pick].xy >> u3.xy) + uvec2(whole.xy % whole.zw);\n"
     "    value = vec4(word, u3.z, whole[pick]);\n"
     "    for (int i = 0; i < 3; i++) gl_ClipDistance[i] = extra[i];\n"
     "    gl_ClipDistance[pick] = 1.0;\n"
     "}\n"},
    {GL_FRAGMENT_SHADER,
     "#version 130\n"
     "uniform isampler2D integers; uniform sampler2DArray layers; uniform sampler1DArray ramps;\n"
     "uniform ivec4 i4; in vec4 value; flat in uvec2 word; out vec4 colour; out ivec4 second;\n"
     "void main() {\n"
     "    second = texelFetch(integers, i4.xy + ivec2(word), i4.z) + textureSize(integers, i4.w).xyxy;\n"
     "    switch (i4.x) {\n"
     "    case 0: colour = textureOffset(layers, value.xyz, ivec2(-8, 7)); break;\n"
     "    case 1: colour = textureGrad(ramps, value.xy, value.z, value.w); break;\n"
     "    default: colour = texelFetch(layers, i4.yzw, i4.x);\n"
     "    }\n"
     "}\n"},
    {GL_VERTEX_SHADER,
     "#version 140\n"
     "layout(std140) uniform Block { vec4 f4[5]; layout(row_major) mat3x2 m32; bool flag; };\n"
     "uniform samplerBuffer table; uniform int pick; in vec4 extra; out vec4 value; flat out uvec2 word;\n"
     "void main() {\n"
     "    value = texelFetch(table, pick + gl_InstanceID) + f4[pick] + m32[gl_VertexID].xyxy;\n"
     "    word = uvec2(textureSize(table), flag);\n"
     "    gl_Position = extra + vec4(gl_InstanceID) * 0.1;\n"
     "    gl_PointSize = value.x;\n"
     "}\n"},
    {GL_GEOMETRY_SHADER, "#version 150\n"
                         "layout(triangles) in; layout(triangle_strip, max_vertices = 5) out;\n"
                         "uniform ivec4 i4; in vec4 value[]; out Corner { noperspective vec4 tint; } corner;\n"
                         "void main() {\n"
                         "    for (int i = 0; i < 3 + i4.x && i < 8; i++) {\n"
                         "        gl_Position = gl_in[i].gl_Position; corner.tint = value[i4.y];\n"
                         "        gl_Layer = i4.z + gl_PrimitiveIDIn % 2; gl_PrimitiveID = i;\n"
                         "        EmitVertex();\n"
                         "        if (i == i4.w - 1) EndPrimitive();\n"
                         "    }\n"
                         "}\n"},
    {GL_GEOMETRY_SHADER,
     "#version 330\n"
     "layout(lines_adjacency) in; layout(line_strip, max_vertices = 4) out;\n"
     "uniform Blocks { ivec4 order; } blocks[2]; uniform sampler2DRect rectangle;\n"
     "in vec4 value[]; out Corner { noperspective vec4 tint; } corner;\n"
     "void main() {\n"
     "    for (int i = 0; i < 4; i++) {\n"
     "        gl_Position = gl_in[i + blocks[1].order[i]].gl_Position;\n"
     "        corner.tint = texture(rectangle, value[i].xy) + texelFetch(rectangle, blocks[0].order.xy);\n"
     "        gl_ClipDistance[1] = value[i].z;\n"
     "        EmitVertex();\n"
     "    }\n"
     "}\n"},
    {GL_FRAGMENT_SHADER,
     "#version 150\n"
     "uniform sampler2DMS samples; uniform sampler2DMSArray layered_samples; uniform ivec4 i4;\n"
     "in Corner { noperspective vec4 tint; } corner; layout(origin_upper_left) in vec4 gl_FragCoord;\n"
     "out vec4 colour[2];\n"
     "void main() {\n"
     "    colour[0] = corner.tint + texelFetch(samples, ivec2(gl_FragCoord.xy), i4.x + gl_PrimitiveID);\n"
     "    colour[1] = texelFetch(layered_samples, i4.xyz, i4.w);\n"
     "}\n"},
    {GL_FRAGMENT_SHADER,
     "#version 330\n"
     "uniform samplerCube sky; in vec4 value; flat in uvec2 word;\n"
     "layout(location = 0, index = 0) out vec4 colour; layout(location = 0, index = 1) out vec4 second;\n"
     "void main() { colour = texture(sky, value.xyz); second = uintBitsToFloat(word).xyxy; }\n"},
};
