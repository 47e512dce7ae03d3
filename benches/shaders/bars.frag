#version 450 core
// Shows a histogram.
layout(std430, binding = 0) readonly buffer Counts { uint counts[256]; };
in vec2 place;
out vec4 result;

void main() {
    result = vec4(place.y * 4000.0 < float(counts[int(place.x * 256.0)]));
}
