// Draws a scene at 640×480, and prints the frame rate of its fastest cycle and the renderer.
#include "stage.h"

#include <err.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { WIDTH = 640, HEIGHT = 480 };
static const double USUAL_SECONDS = 0.3;

static void play(const Scene *scene, int frame) {
    (scene->kernel ? run_kernel : draw_frame)(scene, frame);
}

static double time_cycle(const Scene *scene) {
    double start = seconds();
    for (int frame = 0; frame < CYCLE; frame++) play(scene, frame);
    return seconds() - start;
}

static void save_picture(const char *path) {
    static GLubyte pixels[HEIGHT][WIDTH][3];
    gl.ReadPixels(0, 0, WIDTH, HEIGHT, GL_RGB, GL_UNSIGNED_BYTE, pixels);
    FILE *file = fopen(path, "wb");
    if (!file) err(1, "%s", path);
    fprintf(file, "P6 %d %d 255\n", WIDTH, HEIGHT);
    for (int y = HEIGHT - 1; y >= 0; y--) fwrite(pixels[y], sizeof pixels[y], 1, file);
    if (fclose(file)) err(1, "%s", path);
}

int main(int count, char **arguments) {
    if (count < 3) errx(2, "usage: scenes LIBRARY SCENE [FRAMES [PICTURE.ppm]]; 0 frames means %g s", USUAL_SECONDS);
    const Scene *scene = find_scene(arguments[2]);
    int frames = count > 3 ? atoi(arguments[3]) : 0;
    open_stage(arguments[1], scene, WIDTH, HEIGHT);
    Shaders timed = scene->kernel ? (Shaders){.compute = scene->kernel} : scene->files;
    if (scene->files.vertex) use_program(read_shaders(timed));
    play(scene, 0); // drivers compile during this one

    double best = INFINITY, end = seconds() + USUAL_SECONDS;
    for (int drawn = 0; frames > 0 ? drawn < frames : seconds() < end; drawn += CYCLE)
        best = fmin(best, time_cycle(scene));
    if (scene->kernel) {
        use_program(read_shaders(scene->files));
        draw_frame(scene, 0);
    }
    if (count > 4) save_picture(arguments[4]);
    require_no_error();
    printf("%.2f frames per second on %s\n", CYCLE / best, gl.GetString(GL_RENDERER));
}
