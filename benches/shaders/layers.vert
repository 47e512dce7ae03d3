#version 330 core
// Each instance is a translucent sheet, tilted so that it cuts through the others.
layout(location = 0) in vec2 corner;
uniform float time;
out vec4 colour;

void main() {
    float layer = float(gl_InstanceID), angle = 1.7 * layer + time;
    vec2 along = vec2(cos(angle), sin(angle));
    colour = vec4(0.5 + 0.5 * cos(angle + corner.x + vec3(0.0, 2.0, 4.0)), 0.6 + 0.2 * corner.y);
    gl_Position = vec4(mat2(along, -along.y, along.x) * corner, 0.4 - 0.25 * layer + 0.3 * corner.x, 1.0);
}
