#version 330 core
// A field of floats, shown through a colour map.
uniform sampler2D image;
uniform sampler1D colour_map;
uniform float time;
in vec2 place;
out vec4 result;

void main() {
    float value = texture(image, place + 0.1 * time).r;
    result = vec4(texture(colour_map, (value - 0.1) / 0.8).rgb, 1.0);
}
