//@v
#version 300 es
in highp vec4 a;
in mat2 c;
out mediump vec2 place;
void main() { gl_Position = a; place = c[1]; }
//@f
#version 300 es
precision lowp float;
in vec2 place;
out vec2 last;
void main() { last = place; }
//>place
//!-4 1
//!-29 3
//!-80 13
