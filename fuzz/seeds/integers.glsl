//@f
#version 330
precision highp int;
flat in uvec2 u;
flat in int i;
layout(origin_upper_left) in vec4 gl_FragCoord;
out ivec2 first;
out vec4 second;
int pick(uint x) {
switch (x & 3u) {
case 0u: return -1;
case 1u: int y = int(x >> 4);
default: y ^= ~i;
case 2u: if (y % 3 == 0) break;
return y << 2;
}
return 7;
}
void main() {
vec2 whole;
second = vec4(modf(gl_FragCoord.xy, whole), uintBitsToFloat(u.x), tanh(determinant(inverse(mat3(i)))));
for (int j = 0; j < i; j++) {
switch (j) { case 1: continue; case -2: discard; }
first[j] |= pick(clamp(u.y / u.x, 1u, 9u));
}
first += ivec2(mix(whole, roundEven(whole), isnan(whole)));
}
