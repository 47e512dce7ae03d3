#version 330 core
uniform sampler2D image;
in vec2 offset;
in vec2 place;
in vec3 tint;
out vec4 result;

void main() {
    result = vec4(tint * texture(image, place).rgb, max(1.0 - dot(offset, offset), 0.0));
}
