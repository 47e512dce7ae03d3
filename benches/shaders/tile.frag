#version 330 core
uniform sampler1D colour_map;
in float value;
out vec4 result;

void main() {
    result = texture(colour_map, value);
}
