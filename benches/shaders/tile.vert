#version 330 core
layout(location = 0) in vec3 corner;
out float value;

void main() {
    value = corner.z;
    gl_Position = vec4(corner.xy, 0.0, 1.0);
}
