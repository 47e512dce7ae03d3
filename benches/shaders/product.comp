#version 450 core
// The product of two matrices, a tile at a time through shared memory.
const uint SIDE = 256, TILE = 16;
layout(local_size_x = TILE, local_size_y = TILE) in;
layout(std430, binding = 0) writeonly buffer Product { float product[]; };
layout(std430, binding = 1) readonly buffer Left { float left[]; };
layout(std430, binding = 2) readonly buffer Right { float right[]; };
shared float rows[TILE][TILE], columns[TILE][TILE];

void main() {
    uvec2 here = gl_LocalInvocationID.xy, cell = gl_GlobalInvocationID.xy;
    float sum = 0.0;
    for (uint start = 0; start < SIDE; start += TILE) {
        rows[here.y][here.x] = left[cell.y * SIDE + start + here.x];
        columns[here.y][here.x] = right[(start + here.y) * SIDE + cell.x];
        barrier();
        for (uint i = 0; i < TILE; i++) sum += (rows[here.y][i] - 0.5) * (columns[i][here.x] - 0.5);
        barrier();
    }
    product[cell.y * SIDE + cell.x] = 0.5 + 8.0 * sum / SIDE;
}
