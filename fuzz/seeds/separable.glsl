//@g
#version 410
layout(points, invocations = 2) in;
layout(points, max_vertices = 2) out;
layout(location = 4) in vec3 given[];
layout(location = 2) out vec3 placed[2];
layout(stream = 1) out float named;
void main() {
placed[gl_InvocationID] = given[0];
gl_ViewportIndex = 1;
EmitStreamVertex(0);
named = 1;
EmitStreamVertex(1);
}
//@f
#version 430
layout(location = 2) in vec3 placed[2];
out vec3 last;
void main() { last = placed[gl_ViewportIndex]; }
//|
