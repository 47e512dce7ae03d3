#version 450 core
// The mean of each run of 256 numbers, by halving: eight barriers, with ever fewer invocations at work.
layout(local_size_x = 256) in;
layout(std430, binding = 0) writeonly buffer Means { float means[]; };
layout(std430, binding = 1) readonly buffer Numbers { float numbers[]; };
shared float sums[gl_WorkGroupSize.x];

void main() {
    uint here = gl_LocalInvocationIndex;
    sums[here] = numbers[gl_GlobalInvocationID.x];
    for (uint distance = gl_WorkGroupSize.x / 2; distance > 0; distance /= 2) {
        barrier();
        if (here < distance) sums[here] += sums[here + distance];
    }
    if (here == 0) means[gl_WorkGroupID.x] = sums[0] / gl_WorkGroupSize.x;
}
