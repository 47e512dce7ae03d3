#version 450 core
// Lifts each vertex by a height map, and colours it by its height.
layout(quads, fractional_even_spacing) in;
uniform sampler2D image;
uniform sampler1D colour_map;
uniform float time;
in vec2 control[];
out vec4 colour;

void main() {
    vec2 place = mix(control[0], control[3], gl_TessCoord.xy);
    float height = textureLod(image, place + vec2(0.1 * time, 0.0), 0.0).r, depth = 1.0 + 1.5 * place.y;
    colour = textureLod(colour_map, height, 0.0);
    gl_Position = vec4(4.0 * place.x - 2.0, 2.6 * place.y - 1.1 + 0.4 * height, depth - 1.5, depth);
}
