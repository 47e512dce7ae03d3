//@v
#version 120
attribute vec4 a;
attribute mat2 b;
attribute float d;
uniform mat3x2 m[3];
uniform int i = 1;
uniform bool on[2] = bool[](true, false);
const float weights[] = float[](0.25, 0.5, 1, sqrt(4.0));
varying vec4 v[];
invariant centroid varying mat2 w;
invariant gl_Position;
vec3 table[5];
float[2] pair(float x[4]) { return float[2](x[i], x[3]); }
void main() {
float local[12];
vec4 s = a;
local[i] = weights[i] + pair(weights)[i];
local[int(d)]++;
s.zyx[i] = local[2];
s.xy += b * m[i][i];
table[i].y = m[2][1][i];
v[1] = on[i] ? s : vec4(table[1], weights.length());
w = mat2(transpose(m[0]) * b);
gl_Position = pair(weights) == float[](d, d) ? ftransform() : a;
}
//@f
#version 120
varying vec4 v[2];
invariant centroid varying mat2 w;
uniform int i;
void main() {
gl_FragData[i] = v[i] * w[i].xyxy;
gl_FragDepth = gl_FrontFacing ? gl_PointCoord.x : gl_FragCoord.z;
}
