#version 450 core
// Counts an image's levels of brightness: in shared memory first, and then into the buffer of all groups.
layout(local_size_x = 16, local_size_y = 16) in;
layout(std430, binding = 0) buffer Counts { uint counts[256]; };
uniform sampler2D image;
shared uint own[256];

void main() {
    uint here = gl_LocalInvocationIndex;
    own[here] = 0;
    barrier();
    uvec3 texel = uvec3(texelFetch(image, ivec2(gl_GlobalInvocationID.xy), 0).rgb * 255.0 + 0.5);
    atomicAdd(own[(54 * texel.r + 183 * texel.g + 19 * texel.b) >> 8], 1);
    barrier();
    if (own[here] != 0) atomicAdd(counts[here], own[here]);
}
