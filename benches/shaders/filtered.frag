#version 450 core
// Shows the image that a kernel stored.
layout(rgba8, binding = 0) readonly uniform image2D filtered;
in vec2 place;
out vec4 result;

void main() {
    result = imageLoad(filtered, ivec2(place * vec2(imageSize(filtered))));
}
