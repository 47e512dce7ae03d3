//@f
#version 120
uniform int n;
varying vec4 gl_TexCoord[3];
float total = gl_Color.x;
bool find(in vec4 c, out int i, inout float x) {
for (i = 0; i < 4; ++i) {
if (c[i] > x) return true;
else if (c[i] < 0.0) continue;
x *= 0.5;
}
return false;
}
void main() {
float x = 1.0, y;
int i = 0;
for (int j = 0; j < 3; j++) {
total += gl_TexCoord[j].x;
}
while (bool more = i++ < n) {
if (find(gl_Color, y, x) && i / n > 2 || !more) break;
}
do {
if (x < y ^^ total >= 2.0) discard;
x = (y -= 1, -x);
} while (--i > 0);
gl_FragColor = vec4(x, y, total, i);
}
