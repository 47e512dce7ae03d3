// Turns a grey ramp into a terrain colour map, a third with each of the three 1D sub-image calls, and draws a
// landscape with it before and after. `make demo` builds and runs this.
#include <math.h>
#include <stdio.h>
#include <strandgl.h>

#include "picture.h"

enum { TEXELS = 192, THIRD = TEXELS / 3, PANEL = 384, HEIGHT = 320, BAR = 24, GRID = 96 };

static GLuint make_grey_ramp(void) {
    GLubyte greys[TEXELS];
    for (int i = 0; i < TEXELS; i++) greys[i] = i * 255 / (TEXELS - 1);
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_1D, texture);
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_RGB8, TEXELS, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, greys);
    return texture;
}

static void paint_terrain_colours(GLuint texture) {
    // The sea comes from floats, into the bound texture.
    GLfloat sea[THIRD][3];
    for (int i = 0; i < THIRD; i++) {
        float t = (float)i / THIRD;
        sea[i][0] = 0.02f + 0.3f * t * t, sea[i][1] = 0.1f + 0.6f * t, sea[i][2] = 0.35f + 0.55f * t;
    }
    glTexSubImage1D(GL_TEXTURE_1D, 0, 0, THIRD, GL_RGB, GL_FLOAT, sea);

    // The lowlands come from packed 16-bit pixels, into the texture by name.
    GLushort lowlands[THIRD];
    for (int i = 0; i < THIRD; i++) lowlands[i] = (5 + i / 4) << 11 | (32 + i / 4) << 5 | (7 + i / 16);
    glTextureSubImage1D(texture, 0, THIRD, THIRD, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, lowlands);

    // The mountains come from a gradient drawn into the framebuffer.
    glViewport(PANEL, 0, THIRD, 1);
    glBegin(GL_QUAD_STRIP);
    glColor3f(0.55f, 0.38f, 0.2f), glVertex2f(-1, -1), glVertex2f(-1, 1);
    glColor3f(1, 1, 1), glVertex2f(1, -1), glVertex2f(1, 1);
    glEnd();
    glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 2 * THIRD, PANEL, 0, THIRD);
}

// A point of the landscape, whose height is its texture coordinate.
static void landscape_vertex(int column, int row) {
    float x = 2.0f * column / GRID - 1, y = 2.0f * row / GRID - 1, height = 0.42f;
    for (float scale = 1; scale < 20; scale *= 2.1f)
        height += 0.33f / scale * sinf(scale * (2.3f * x + 1.1f * y + 4)) * cosf(scale * (0.9f * x - 2.2f * y + 1));
    glTexCoord1f(height);
    glVertex2f(x, y);
}

static void draw_panel(int left) {
    glEnable(GL_TEXTURE_1D);
    glViewport(left, BAR, PANEL, HEIGHT - BAR);
    for (int row = 0; row < GRID; row++) {
        glBegin(GL_TRIANGLE_STRIP);
        for (int column = 0; column <= GRID; column++) landscape_vertex(column, row), landscape_vertex(column, row + 1);
        glEnd();
    }
    glViewport(left, 0, PANEL, BAR);
    glBegin(GL_QUAD_STRIP);
    glTexCoord1f(0), glVertex2f(-1, -1), glVertex2f(-1, 1);
    glTexCoord1f(1), glVertex2f(1, -1), glVertex2f(1, 1);
    glEnd();
    glDisable(GL_TEXTURE_1D);
}

static void print_texture(const char *label) {
    GLubyte texels[TEXELS][3];
    glGetTexImage(GL_TEXTURE_1D, 0, GL_RGB, GL_UNSIGNED_BYTE, texels);
    print_strip(label, texels, TEXELS);
}

int main(int count, char **arguments) {
    const char *path = count > 1 ? arguments[1] : "colour_map.png";
    StrandglContext *context = strandglCreateContext(4, 5, 0, 2 * PANEL, HEIGHT, NULL, NULL);
    if (!context || !strandglMakeCurrent(context)) return 1;
    printf("%s\n", glGetString(GL_RENDERER));

    GLuint texture = make_grey_ramp();
    print_texture("before");
    draw_panel(0);
    paint_terrain_colours(texture);
    print_texture("after");
    printf("%-7s%-22s%-21s%s\n", "", "glTexSubImage1D", "glTextureSubImage1D", "glCopyTexSubImage1D");
    draw_panel(PANEL);

    static GLubyte picture[HEIGHT][2 * PANEL][3];
    glReadPixels(0, 0, 2 * PANEL, HEIGHT, GL_RGB, GL_UNSIGNED_BYTE, picture);
    GLenum error = glGetError();
    strandglDestroyContext(context);
    if (error) return fprintf(stderr, "GL error %#x; STRANDGL_DEBUG=1 shows its cause\n", error), 1;
    if (!write_png(path, picture, 2 * PANEL, HEIGHT)) return perror(path), 1;
    printf("wrote %s\n", path);
}
