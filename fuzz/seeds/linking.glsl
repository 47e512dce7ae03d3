//@v
struct S { vec2 x; struct T { float y[2]; } t; };
uniform S s;
float shared[];
const int count = 2;
varying float v;
void fill(S s, out vec4 p);
void main() {
shared[count] = s.t.y[1];
fill(s, gl_Position);
v = shared[0];
}
//@v
struct S { vec2 x; struct T { float y[2]; } t; };
float shared[4];
const int count = 2;
attribute vec2 c;
void fill(S s, out vec4 p) {
S copy = s;
copy.x = c;
p = vec4(copy.x, shared[2], copy.t == s.t);
}
//@f
varying float v;
void main() { gl_FragColor = vec4(v); }
