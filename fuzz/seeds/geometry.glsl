//@v
#version 150 compatibility
in vec4 a[2];
out Vertex { vec3 normal; flat int some[]; } v;
out float size;
void main() {
gl_Position = a[gl_VertexID];
gl_ClipDistance[1] = gl_Color.x;
v.some[1] = gl_InstanceID;
v.normal = gl_Normal;
}
//@g
#version 150 compatibility
layout(lines) in;
layout(triangle_strip, max_vertices = 4) out;
in Vertex { vec3 normal; flat int some[]; } v[];
in float size[];
struct S { vec2 x[2]; };
out Pair { noperspective S s; } pair[2];
flat out vec4 gl_FrontColor;
void main() {
for (int i = 0; i < gl_in.length(); i++) {
gl_Position = gl_in[i].gl_Position * size[i];
gl_Layer = v[i].some[1] + gl_PrimitiveIDIn;
pair[i].s.x[i] = v[1].normal.xy * gl_in[0].gl_ClipDistance[1];
EmitVertex();
}
EndPrimitive();
}
//>gl_Position
//>Pair[1].s.x[0]
//@f
#version 150
struct S { vec2 x[2]; };
in Pair { noperspective S s; } pair[2];
out vec2 last;
void main() { last = pair[gl_PrimitiveID].s.x[1]; }
