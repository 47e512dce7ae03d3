//@v
#version 330
#extension GL_ARB_cull_distance : enable
layout(std140, row_major) uniform;
struct Light { bvec3 on; mat2x3 m[2]; };
uniform Lights { Light all[3]; layout(column_major) mat4 view; uint n; } lights[2];
uniform Plain { float weights[4]; vec2 shift; };
layout(location = 3) in ivec3 b;
out gl_PerVertex { vec4 gl_Position; float gl_CullDistance[2]; };
centroid out vec3 colour;
void main() {
colour = lights[1].all[b.x].m[b.y][b.z] * float(lights[0].all[lights[0].n].on.zx[b.x]);
gl_Position = lights[0].view[b.x] * weights[b.y];
gl_CullDistance[b.z] = shift.y;
}
//>colour
//@f
#version 140
layout(std140) uniform Plain { float weights[4]; vec2 shift; };
uniform isampler2DArray layers;
uniform samplerBuffer row;
uniform sampler2DShadow depths;
centroid in vec3 colour;
out vec4 colours[2];
void main() {
colours[0] = texelFetchOffset(layers, textureSize(layers, 1), 0, ivec2(-8, 7)) + texelFetch(row, int(shift));
colours[1].x = textureProjGradOffset(depths, colour.xyzz, shift, shift, ivec2(1));
}
