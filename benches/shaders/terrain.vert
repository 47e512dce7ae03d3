#version 450 core
layout(location = 0) in vec2 position;
out vec2 corner;

void main() {
    corner = position;
}
