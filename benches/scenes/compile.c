// Prints the time from a scene's shader text to its first finished frame, less the frame itself.
#include "stage.h"

#include <err.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

// The frame is tiny, so that taking its time away adds little noise.
enum { WIDTH = 16, HEIGHT = 12, LATER_FRAMES = 3 };

int main(int count, char **arguments) {
    bool is_later = count > 3 && !strcmp(arguments[3], "later");
    if (count < 4 || !(is_later || !strcmp(arguments[3], "first")))
        errx(2, "usage: compile LIBRARY SCENE first|later [FRAGMENT_SHADER]");
    const Scene *scene = find_scene(arguments[2]);
    if (!scene->files.vertex) errx(2, "%s has no shaders", scene->name);
    Shaders files = scene->files;
    if (count > 4) files.fragment = arguments[4];
    Shaders texts = read_shaders(files);
    open_stage(arguments[1], scene, WIDTH, HEIGHT);
    // The first program of a process also pays for all that the driver sets up on first use.
    if (is_later) {
        use_program(read_shaders((Shaders){.vertex = "plain.vert", .fragment = "plain.frag"}));
        draw_frame(scene, 0);
    }

    double start = seconds();
    use_program(texts);
    draw_frame(scene, 0);
    double whole = seconds() - start, frame = INFINITY;
    for (int i = 0; i < LATER_FRAMES; i++) {
        start = seconds();
        draw_frame(scene, 0);
        frame = fmin(frame, seconds() - start);
    }
    require_no_error();
    printf("%.4f ms besides a frame of %.4f ms on %s\n", 1e3 * (whole - frame), 1e3 * frame,
           gl.GetString(GL_RENDERER));
}
