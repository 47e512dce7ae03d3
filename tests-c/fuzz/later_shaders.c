// The shaders of OpenGL 4.5 that a sequence starts with. They store, count, call and cut up patches by values that the
// calls choose. Only the first patch of a draw may get high levels, so that the draw ends soon.
#include "fuzz.h"

#define MEMORY                                                                                                         \
    "layout(std430, binding = 0) buffer Store { uint total; dvec2 wide; vec4 items[]; } store;\n"                      \
    "layout(binding = 1) buffer Pair { layout(row_major) mat3x2 m; int words[3][2]; } pair[2];\n"                      \
    "layout(binding = 0, offset = 4) uniform atomic_uint counters[3];\n"                                               \
    "layout(rgba8, binding = 0) uniform image1D strip; layout(r32ui, binding = 1) uniform uimage2DArray tally;\n"      \
    "layout(rgba32f, binding = 2) uniform imageBuffer row; layout(rgba8, binding = 3) uniform image2DMS dots;\n"       \
    "layout(binding = 4) writeonly uniform imageCubeArray cubes[2];\n"                                                 \
    "layout(location = 0) uniform ivec4 i4;\n"

const Shader LATER_SHADERS[LATER_SHADER_COUNT] = {
    [SHARING] = {GL_COMPUTE_SHADER,
                 "#version 450\n" MEMORY "layout(local_size_x = 37, local_size_y = 9) in; shared uint common_[40];\n"
                 "void main() {\n"
                 "    int at = int(gl_LocalInvocationIndex) + i4.x;\n"
                 "    atomicMax(common_[at], atomicCounterIncrement(counters[i4.y]));\n"
                 "    if (at < i4.z) return;\n"
                 "    barrier();\n"
                 "    store.items[at] = imageLoad(strip, at) + float(common_[i4.w] + store.items.length());\n"
                 "    imageStore(strip, at, store.items[i4.y]);\n"
                 "    imageAtomicCompSwap(tally, ivec3(gl_GlobalInvocationID) + i4.xyz, 0u, gl_NumWorkGroups.x);\n"
                 "}\n"},
    [STORING] =
        {GL_COMPUTE_SHADER,
         "#version 430\n" MEMORY "layout(local_size_x = 3) in; layout(binding = 14) uniform sampler1D ramp;\n"
         "void main() {\n"
         "    ivec3 at = ivec3(gl_GlobalInvocationID) + i4.yzw;\n"
         "    vec4 texel = texelFetch(ramp, at.x, i4.x) + imageLoad(row, at.y) + imageLoad(dots, at.xy, at.z);\n"
         "    imageStore(cubes[i4.x], at, texel); imageStore(row, at.x, texel); memoryBarrier();\n"
         "    imageStore(dots, at.xy, i4.x, texel + imageSize(cubes[1]).xyzz);\n"
         "    pair[i4.x].m[at.x] = texel.xy; store.wide /= atomicAdd(pair[1].words[at.y][at.z], at.x);\n"
         "}\n"},
    [CORNERS] = {GL_VERTEX_SHADER,
                 "#version 450\n" MEMORY "layout(location = 1) in vec4 extra; layout(location = 0) out vec4 value;\n"
                 "void main() {\n"
                 "    gl_Position = vec4(gl_VertexID % 3 - 1, gl_VertexID / 2 % 3 - 1, 0, 1);\n"
                 "    value = extra + store.items[gl_VertexID + i4.x];\n"
                 "    atomicAdd(store.total, 1u);\n"
                 "}\n"},
    [CALLING] = {GL_VERTEX_SHADER,
                 "#version 410\n"
                 "uniform double d1; uniform dvec2 d2; uniform dvec3 d3; uniform dvec4 d4[2]; uniform int pick;\n"
                 "uniform dmat2 m2; uniform dmat3 m3; uniform dmat4 m4; uniform dmat2x3 m23; uniform dmat2x4 m24;\n"
                 "uniform dmat3x2 m32; uniform dmat3x4 m34; uniform dmat4x2 m42; uniform dmat4x3 m43;\n"
                 "layout(location = 1) in dvec4 extra; layout(location = 0) out vec4 value;\n"
                 "subroutine dvec4 Step(dvec4 v); subroutine uniform Step steps[2];\n"
                 "subroutine(Step) dvec4 turned(dvec4 v) { return m24 * (m2 * (m42 * (m4 * v))) / d1; }\n"
                 "subroutine(Step) dvec4 bent(dvec4 v) { return m34 * (m3 * (m23 * (m32 * (m43 * v + d3) + d2))); }\n"
                 "void main() {\n"
                 "    value = vec4(steps[pick](extra + d4[pick]));\n"
                 "    gl_Position = vec4(gl_VertexID % 3 - 1, gl_VertexID / 2 % 3 - 1, 0, 1);\n"
                 "}\n"},
    [LEVELS] = {GL_TESS_CONTROL_SHADER,
                "#version 450\n" MEMORY "layout(vertices = 5) out; uniform vec4 f4 = vec4(3);\n"
                "layout(location = 0) in vec4 value[]; layout(location = 0) out vec4 passed[];\n"
                "layout(location = 1) patch out vec4 whole[2]; out gl_PerVertex { vec4 gl_Position; } gl_out[];\n"
                "void main() {\n"
                "    gl_out[gl_InvocationID].gl_Position = gl_in[gl_InvocationID + i4.x].gl_Position;\n"
                "    passed[gl_InvocationID] = value[gl_PatchVerticesIn - 1];\n"
                "    barrier();\n"
                "    whole[i4.y] = passed[i4.z] + atomicCounterDecrement(counters[0]);\n"
                "    vec4 levels = gl_PrimitiveID == 0 ? f4 : vec4(gl_PrimitiveID % 4);\n"
                "    gl_TessLevelOuter[gl_InvocationID] = levels[gl_InvocationID];\n"
                "    gl_TessLevelInner[gl_InvocationID] = levels.w;\n"
                "}\n"},
    [QUADS] = {GL_TESS_EVALUATION_SHADER,
               "#version 450\n" MEMORY "layout(quads, fractional_odd_spacing, cw) in;\n"
               "layout(location = 0) in vec4 passed[]; layout(location = 1) patch in vec4 whole[2];\n"
               "layout(location = 0, xfb_offset = 16) out vec4 value; in gl_PerVertex { vec4 gl_Position; } gl_in[];\n"
               "void main() {\n"
               "    gl_Position = gl_in[i4.w].gl_Position + vec4(gl_TessCoord, 0);\n"
               "    value = passed[i4.x] + whole[i4.y] + gl_TessLevelOuter[i4.z];\n"
               "    imageStore(strip, gl_PrimitiveID, value);\n"
               "}\n"},
    [TRIANGLES] = {GL_TESS_EVALUATION_SHADER,
                   "#version 410\n"
                   "layout(triangles, fractional_even_spacing) in; uniform int pick;\n"
                   "layout(location = 0) in vec4 value[]; layout(location = 0) out vec4 blended;\n"
                   "void main() {\n"
                   "    gl_Position = gl_in[pick].gl_Position + vec4(gl_TessCoord, 0);\n"
                   "    blended = value[gl_PatchVerticesIn - 1] * gl_TessLevelInner[pick];\n"
                   "}\n"},
    [ISOLINES] = {GL_TESS_EVALUATION_SHADER, "#version 410\n"
                                             "layout(isolines) in; layout(location = 0) out vec4 value;\n"
                                             "void main() { gl_Position = value = vec4(gl_TessCoord, 1); }\n"},
    [STREAMS] = {GL_GEOMETRY_SHADER,
                 "#version 450\n" MEMORY
                 "layout(triangles, invocations = 2) in; layout(points, max_vertices = 2) out;\n"
                 "layout(location = 0) in vec4 corner[]; layout(location = 0, xfb_offset = 0) out vec4 value;\n"
                 "layout(location = 1, stream = 1, xfb_buffer = 1, xfb_offset = 8) out double wide;\n"
                 "void main() {\n"
                 "    gl_Position = gl_in[gl_InvocationID].gl_Position; value = corner[i4.x];\n"
                 "    gl_ViewportIndex = i4.y; gl_Layer = i4.z; EmitStreamVertex(0);\n"
                 "    wide = store.wide.x++; EmitStreamVertex(1);\n"
                 "}\n"},
    [MARKING] = {GL_FRAGMENT_SHADER,
                 "#version 450\n" MEMORY "layout(early_fragment_tests) in;\n"
                 "layout(location = 0) in vec4 value; out vec4 colour;\n"
                 "void main() {\n"
                 "    ivec2 at = ivec2(gl_FragCoord.xy) + i4.xy;\n"
                 "    colour = imageLoad(strip, at.x) + imageAtomicAdd(tally, ivec3(at, i4.z), 1u);\n"
                 "    if (value.x < i4.w) discard;\n"
                 "    imageStore(strip, at.y, value); store.items[atomicCounterIncrement(counters[2])] = value;\n"
                 "}\n"},
    [GATHERING] =
        {GL_FRAGMENT_SHADER,
         "#version 450\n"
         "layout(binding = 13) uniform samplerCubeArray skies; layout(binding = 1) uniform sampler2D two[2];\n"
         "uniform ivec4 i4; uniform vec2 f2; layout(location = 0) in vec4 value; out vec4 colour;\n"
         "void main() {\n"
         "    colour = texture(skies, interpolateAtSample(value, i4.x)) + interpolateAtOffset(value, f2);\n"
         "    colour += textureGatherOffset(two[i4.y], value.xy, i4.zw, 2) + textureGather(skies, value);\n"
         "    colour.xy += textureQueryLod(two[0], value.zw) + gl_SamplePosition;\n"
         "    gl_SampleMask[0] = gl_SampleMaskIn[0] ^ i4.x;\n"
         "}\n"},
};
