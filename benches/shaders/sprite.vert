#version 330 core
layout(location = 0) in vec2 corner;
layout(location = 1) in vec4 sprite; // where it is, its size and its phase
uniform float time;
out vec2 offset;
out vec2 place;
out vec3 tint;

void main() {
    float angle = 6.2832 * (sprite.w + time);
    vec2 turned = mat2(cos(angle), sin(angle), -sin(angle), cos(angle)) * corner;
    offset = corner;
    place = sprite.yx + corner / 32.0;
    tint = 0.7 + 0.3 * cos(angle + vec3(0.0, 2.0, 4.0));
    gl_Position = vec4(2.0 * sprite.xy - 1.0 + turned * sprite.z * vec2(1.0, 4.0 / 3.0), 0.0, 1.0);
}
