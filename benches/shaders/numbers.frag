#version 450 core
// Shows a kernel's results, as a square of grey cells.
layout(std430, binding = 0) readonly buffer Results { float results[]; };
out vec4 result;

void main() {
    int side = int(sqrt(float(results.length())) + 0.5);
    ivec2 cell = ivec2(gl_FragCoord.xy) * side / ivec2(640, 480);
    result = vec4(results[cell.y * side + cell.x]);
}
