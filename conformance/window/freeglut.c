#include <GL/freeglut.h>

#include "three_calls.h"

static void draw(void) {
    use_three_calls((PFNGLTEXTURESUBIMAGE1DPROC)glutGetProcAddress("glTextureSubImage1D"));
    glutSwapBuffers();
    glutLeaveMainLoop();
}

int main(int count, char **arguments) {
    glutInit(&count, arguments);
    glutInitDisplayMode(GLUT_RGBA | GLUT_DOUBLE | GLUT_DEPTH);
    glutCreateWindow("freeglut");
    glutDisplayFunc(draw);
    glutMainLoop();
}
