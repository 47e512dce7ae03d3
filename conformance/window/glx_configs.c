// GLX: versions and profiles, and the configs that have samples or sRGB.
#include "glx_start.h"

#define LIST(...) ((int[]){__VA_ARGS__, None})

static void bind_new_context(Window window, const int *attributes) {
    context = glXCreateContextAttribsARB(display, config, NULL, True, attributes);
    EXPECT(context && glXMakeCurrent(display, window, context));
}

// As a program from before GLX 1.3 does it.
static Window start_with_visual(int *wanted) {
    display = open_display();
    visual = glXChooseVisual(display, 0, wanted);
    EXPECT(visual);
    Window window = new_window(display, visual->visualid, 33, 20);
    context = glXCreateContext(display, visual, NULL, True);
    EXPECT(glXMakeCurrent(display, window, context));
    return window;
}

static int config_value(GLXFBConfig format, int name) {
    int value = -1;
    EXPECT(!glXGetFBConfigAttrib(display, format, name, &value));
    return value;
}

TEST(every_version_up_to_4_5_gets_it_in_the_profile_asked_for) {
    enum { MAJOR = GLX_CONTEXT_MAJOR_VERSION_ARB, MINOR = GLX_CONTEXT_MINOR_VERSION_ARB };
    Window window = start_in_window(True);
    expect_version_4_5(GL_CONTEXT_COMPATIBILITY_PROFILE_BIT, 0);
    for (size_t i = 0; i < sizeof VERSIONS / sizeof *VERSIONS; i++) {
        int major = VERSIONS[i] / 10, minor = VERSIONS[i] % 10;
        bind_new_context(window, LIST(MAJOR, major, MINOR, minor));
        expect_version_4_5(VERSIONS[i] >= 32 ? GL_CONTEXT_CORE_PROFILE_BIT : GL_CONTEXT_COMPATIBILITY_PROFILE_BIT, 0);
        bind_new_context(window, LIST(MAJOR, major, MINOR, minor, GLX_CONTEXT_PROFILE_MASK_ARB,
                                      GLX_CONTEXT_COMPATIBILITY_PROFILE_BIT_ARB));
        expect_version_4_5(GL_CONTEXT_COMPATIBILITY_PROFILE_BIT, 0);
        bind_new_context(
            window, LIST(MAJOR, major, MINOR, minor, GLX_CONTEXT_FLAGS_ARB, GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB));
        expect_version_4_5(GL_CONTEXT_CORE_PROFILE_BIT, GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT);
    }
}

TEST(a_context_needs_no_drawable) {
    start(True);
    EXPECT(glXMakeCurrent(display, None, context));
    EXPECT_EQUAL(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_UNDEFINED);
}

TEST(samples_and_srgb_come_only_when_asked_for) {
    start_in_window(True);
    expect_framebuffer(0, GL_LINEAR);
    glEnable(GL_FRAMEBUFFER_SRGB);
    clear_to(HALF_RED);
    EXPECT_EQUAL(read_pixel(0, 0), HALF_RED);
    int count;
    EXPECT(!glXChooseFBConfig(display, 0, LIST(GLX_SAMPLES, 5), &count));
}

TEST(each_config_gives_the_framebuffer_that_it_describes) {
    display = open_display();
    int count, seen[2][2] = {{0}};
    GLXFBConfig *configs = glXGetFBConfigs(display, 0, &count);
    for (int i = 0; i < count; i++) {
        int samples = config_value(configs[i], GLX_SAMPLES);
        int is_srgb = config_value(configs[i], GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB);
        EXPECT_EQUAL(config_value(configs[i], GLX_SAMPLE_BUFFERS), samples > 0);
        context = glXCreateNewContext(display, configs[i], GLX_RGBA_TYPE, NULL, True);
        EXPECT(glXMakeCurrent(display, new_pbuffer(display, configs[i], 2), context));
        expect_framebuffer(samples, is_srgb ? GL_SRGB : GL_LINEAR);
        seen[samples > 0][is_srgb]++;
    }
    EXPECT(seen[0][0] && seen[0][1] && seen[1][0] && seen[1][1]);
}

TEST(a_swap_shows_the_mean_of_the_samples_at_any_size) {
    Window window = start_with_visual(LIST(GLX_RGBA, GLX_DOUBLEBUFFER, GLX_SAMPLE_BUFFERS, 1, GLX_SAMPLES, 2));
    for (int height = 20; height <= 40; height += 20) {
        XResizeWindow(display, window, 33, height);
        cover_half_of_column();
        expect_framebuffer(4, GL_LINEAR);
        glXSwapBuffers(display, window);
        cover_half_of_column();
        glXSwapBuffers(display, window);
        EXPECT(shows_about(display, window, 0, height - 1, HALF_RED) && shown(display, window, 1, 0) == 0);
    }
    clear_to(GREEN);
    glReadBuffer(GL_FRONT);
    EXPECT_EQUAL(read_pixel(0, 0), HALF_RED);
}

TEST(a_single_buffer_with_samples_shows_on_flush) {
    Window window = start_with_visual(LIST(GLX_RGBA, GLX_SAMPLES, 4));
    cover_half_of_column();
    glFlush();
    EXPECT(shows_about(display, window, 0, 5, HALF_RED));
}

TEST(each_sample_of_a_pixmap_starts_as_its_pixel) {
    start_with_visual(LIST(GLX_RGBA, GLX_SAMPLES, 4));
    Pixmap pixmap = XCreatePixmap(display, DefaultRootWindow(display), 9, 9, visual->depth);
    fill_with_blue(display, pixmap);
    EXPECT(glXMakeCurrent(display, glXCreateGLXPixmap(display, visual, pixmap), context));
    mark_origin(RED);
    glXWaitGL();
    EXPECT(shown(display, pixmap, 0, 8) == RED && shown(display, pixmap, 1, 8) == BLUE);
}

TEST(a_window_keeps_its_picture_between_contexts_with_and_without_samples) {
    Window window = start_with_visual(LIST(GLX_RGBA, GLX_DOUBLEBUFFER, GLX_SAMPLES, 4));
    GLXContext with_samples = context;
    cover_half_of_column();
    config = choose(True, 0);
    bind_new_context(window, NULL);
    EXPECT_EQUAL(read_pixel(0, 0), HALF_RED);
    clear_to(GREEN);
    EXPECT(glXMakeCurrent(display, window, with_samples));
    EXPECT_EQUAL(read_pixel(0, 0), GREEN);
}

TEST(an_srgb_window_encodes_only_while_that_is_enabled) {
    Window window = start_with_visual(LIST(GLX_RGBA, GLX_DOUBLEBUFFER, GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB, True));
    EXPECT(strstr(glXQueryExtensionsString(display, 0), "GLX_ARB_framebuffer_sRGB"));
    clear_to(HALF_RED);
    glEnable(GL_FRAMEBUFFER_SRGB);
    mark_origin(HALF_RED);
    glXSwapBuffers(display, window);
    EXPECT(shows_about(display, window, 0, 19, HALF_RED_IN_SRGB) && shows_about(display, window, 1, 19, HALF_RED));
}
