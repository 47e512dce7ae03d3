#version 450 core
// Sobel's edge filter, from one image into another.
layout(local_size_x = 8, local_size_y = 8) in;
layout(rgba8, binding = 0) writeonly uniform image2D filtered;
layout(rgba8, binding = 1) readonly uniform image2D original;

void main() {
    ivec2 centre = ivec2(gl_GlobalInvocationID.xy), last = imageSize(original) - 1;
    vec3 across = vec3(0.0), up = vec3(0.0);
    for (int y = -1; y <= 1; y++)
        for (int x = -1; x <= 1; x++) {
            vec3 texel = imageLoad(original, clamp(centre + ivec2(x, y), ivec2(0), last)).rgb;
            across += texel * float(x * (2 - abs(y)));
            up += texel * float(y * (2 - abs(x)));
        }
    imageStore(filtered, centre, vec4(4.0 * sqrt(across * across + up * up), 1.0));
}
