#version 450 core
// Divides near edges finely and far ones coarsely.
layout(vertices = 4) out;
in vec2 corner[];
out vec2 control[];

float level(int from, int to) {
    return mix(24.0, 6.0, 0.5 * (corner[from].y + corner[to].y));
}

void main() {
    control[gl_InvocationID] = corner[gl_InvocationID];
    if (gl_InvocationID == 0) {
        gl_TessLevelOuter = float[](level(0, 2), level(0, 1), level(1, 3), level(2, 3));
        gl_TessLevelInner = float[](level(0, 3), level(0, 3));
    }
}
