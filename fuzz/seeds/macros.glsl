//@f
#version 110 // the first
#define JOIN(a, b) a ## b
#define TWICE(x) ((x) + \
(x))
#define COUNT 3
#if defined(COUNT) && COUNT * 2 > (1 << 2) || !defined GL_ARB_draw_buffers
#line 20 3
#elif __VERSION__ % 7
#error never
#else
#undef COUNT
#endif
#pragma optimize(off)
/* a comment */
void main() {
JOIN(vec, 4) c = JOIN(gl_, Color) * float(TWICE(TWICE(COUNT)) + __LINE__ - 0x1f + 017);
gl_FragColor = c * 1.5e-1;
}
