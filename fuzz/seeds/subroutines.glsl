//@v
#version 460
layout(location = 2) in dmat2x3 wide;
uniform dvec3 way = {1.0lf, 2, 3u};
subroutine dvec3 Step(dvec3 v, out int power);
layout(index = 3) subroutine(Step) dvec3 split(dvec3 v, out int power) { return v * frexp(v.x, power); }
subroutine(Step) dvec3 unit(dvec3 v, out int power) { power = int(v.y); return normalize(fma(v, v, way)); }
layout(location = 1) subroutine uniform Step steps[2];
out uvec2 words;
void main() {
int power;
precise dvec3 v = steps[gl_VertexID](wide[1], power);
words = unpackDouble2x32(ldexp(mod(v.z, v.x), power));
umulExtended(words.x, words.y, words.y, words.x);
}
//>words
//>gl_SkipComponents1
