#version 330 core
// A Julia set: neighbouring pixels leave the loop after very different numbers of steps.
uniform float time;
in vec2 place;
out vec4 result;

void main() {
    vec2 z = (place - 0.5) * vec2(3.0, 2.25), c = vec2(-0.8 + 0.01 * time, 0.17);
    int steps = 0;
    while (steps < 96 && dot(z, z) < 4.0) {
        z = vec2(z.x * z.x - z.y * z.y, 2.0 * z.x * z.y) + c;
        steps++;
    }
    float shade = float(steps) / 96.0;
    result = vec4(sqrt(shade), shade, shade * shade, 1.0);
}
