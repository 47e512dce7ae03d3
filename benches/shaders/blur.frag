#version 330 core
// A Gaussian blur of 25 bilinear taps.
uniform sampler2D image;
uniform float time;
in vec2 place;
out vec4 result;

const float WEIGHTS[5] = float[](0.0625, 0.25, 0.375, 0.25, 0.0625);

void main() {
    vec2 spacing = (1.5 + time) / vec2(textureSize(image, 0));
    vec4 sum = vec4(0.0);
    for (int y = 0; y < 5; y++)
        for (int x = 0; x < 5; x++)
            sum += WEIGHTS[x] * WEIGHTS[y] * texture(image, place + vec2(x - 2, y - 2) * spacing);
    result = sum;
}
