//@k
#version 450
layout(local_size_x = 4, local_size_y = 2) in;
struct Item { vec3 place; mat2 turn; int marks[2]; };
layout(std430, binding = 1) buffer Items { uint count; Item items[]; };
layout(row_major) coherent buffer Pair { layout(offset = 16) mat3x2 m; dvec2 wide[2][2]; } pair[2];
layout(binding = 1, offset = 4) uniform atomic_uint counters[2];
shared Item near[gl_WorkGroupSize.x];
shared int least;
void main() {
uint i = gl_LocalInvocationIndex;
near[i] = items[gl_GlobalInvocationID.x];
atomicMin(least, items.length());
barrier();
if (i == gl_NumWorkGroups.y) return;
items[atomicAdd(count, 1u)].turn[i] = near[least].place.zx;
pair[1].m[i].y += atomicCounterIncrement(counters[i]);
pair[i].wide[1] = pair[0].wide[i];
}
