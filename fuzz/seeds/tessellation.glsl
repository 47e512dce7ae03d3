//@v
#version 450
layout(location = 1, component = 2) out vec2 corner;
void main() { corner = vec2(gl_VertexID); gl_Position = corner.xyxy; }
//@c
#version 450
layout(vertices = 3) out;
layout(location = 1, component = 2) in vec2 corner[];
out Edge { vec2 way; double size[2]; } edge[];
patch out mat2 whole;
void main() {
gl_out[gl_InvocationID].gl_Position = gl_in[gl_PatchVerticesIn - 1].gl_Position;
edge[gl_InvocationID].way = corner[gl_InvocationID];
barrier();
whole[gl_InvocationID] = edge[2].way;
gl_TessLevelOuter[gl_InvocationID] = whole[0].y;
}
//@e
#version 450
layout(triangles, fractional_odd_spacing, cw) in;
in Edge { vec2 way; double size[2]; } edge[];
patch in mat2 whole;
layout(xfb_buffer = 1, xfb_offset = 8) out vec2 place;
void main() {
place = whole * edge[gl_PrimitiveID].way * float(edge[1].size[1]);
gl_Position = gl_in[0].gl_Position * gl_TessCoord.x * gl_TessLevelOuter[1];
}
