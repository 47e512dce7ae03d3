#version 450 core
// Moves a million particles under gravity: little arithmetic between loads and stores.
layout(local_size_x = 256) in;
layout(std430, binding = 0) writeonly buffer Results { vec4 results[]; };
layout(std430, binding = 1) readonly buffer Places { vec4 places[]; };
layout(std430, binding = 2) readonly buffer Speeds { vec4 speeds[]; };
uniform float time;

void main() {
    uint at = gl_GlobalInvocationID.x;
    results[at] = places[at] + 0.3 * time * (speeds[at] - vec4(0.0, time, 0.0, 0.0));
}
