// EGL: each platform and kind of surface, and the errors that the specification names.
#define EGL_EGLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <stdlib.h>
#include <unistd.h>

#include "x11.h"

static EGLDisplay display;
static EGLConfig config;
static EGLContext context;

#define EXPECT_EGL_ERROR(call, code) (EXPECT(!(call)), EXPECT_EQUAL(eglGetError(), code))
#define LIST(...) ((const EGLint[]){__VA_ARGS__, EGL_NONE})

static EGLConfig choose(int depth_bits) {
    EGLConfig best;
    EGLint count;
    EXPECT(eglChooseConfig(display, LIST(EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_DEPTH_SIZE, depth_bits), &best, 1,
                           &count));
    EXPECT_EQUAL(count, 1);
    return best;
}

static void start(EGLDisplay chosen) {
    EGLint major, minor;
    display = chosen;
    EXPECT(eglInitialize(display, &major, &minor) && major == 1 && minor == 5 && eglBindAPI(EGL_OPENGL_API));
    config = choose(24);
    context = eglCreateContext(display, config, EGL_NO_CONTEXT, NULL);
    EXPECT(context);
}

static EGLSurface bind(EGLSurface surface) {
    EXPECT(surface && eglMakeCurrent(display, surface, surface, context));
    return surface;
}

static EGLSurface start_in_pbuffer(EGLDisplay chosen) {
    start(chosen);
    return bind(eglCreatePbufferSurface(display, config, LIST(EGL_WIDTH, 5, EGL_HEIGHT, 3)));
}

static EGLDisplay surfaceless(void) {
    return eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
}

static Window window_for_config(Display *x) {
    EGLint visual;
    EXPECT(eglGetConfigAttrib(display, config, EGL_NATIVE_VISUAL_ID, &visual));
    return new_window(x, visual, 30, 20);
}

static EGLint surface_value(EGLSurface surface, EGLint name) {
    EGLint value = -1;
    EXPECT(eglQuerySurface(display, surface, name, &value));
    return value;
}

static void expect_drawing_in_pbuffer(EGLDisplay chosen) {
    EGLSurface surface = start_in_pbuffer(chosen);
    clear_to(GREEN);
    EXPECT(eglSwapBuffers(display, surface) && read_pixel(4, 2) == GREEN && surface_value(surface, EGL_WIDTH) == 5);
    EXPECT(eglGetCurrentDisplay() == chosen && eglGetCurrentSurface(EGL_READ) == surface);
}

TEST(pbuffers_work_with_no_window_system) {
    unsetenv("DISPLAY");
    EGLDeviceEXT device;
    EGLint count;
    EXPECT(eglQueryDevicesEXT(1, &device, &count) && count == 1);
    expect_drawing_in_pbuffer(surfaceless());
    expect_drawing_in_pbuffer(eglGetPlatformDisplayEXT(EGL_PLATFORM_DEVICE_EXT, device, NULL));
    expect_drawing_in_pbuffer(eglGetDisplay(EGL_DEFAULT_DISPLAY));
    EXPECT_EGL_ERROR(eglInitialize(eglGetPlatformDisplay(EGL_PLATFORM_X11_KHR, NULL, NULL), 0, 0), EGL_NOT_INITIALIZED);
}

TEST(a_context_needs_no_surface_and_no_config) {
    start(surfaceless());
    context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, NULL);
    EXPECT(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context));
    EXPECT_EQUAL(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_UNDEFINED);
}

TEST(a_window_shows_each_swap_and_follows_resizing) {
    Display *x = open_display();
    start(eglGetDisplay(x));
    Window window = window_for_config(x);
    EGLSurface surface = bind(eglCreatePlatformWindowSurface(display, config, &window, NULL));
    clear_to(RED);
    mark_origin(BLUE);
    XResizeWindow(x, window, 60, 20);
    EXPECT(eglSwapBuffers(display, surface) && shown(x, window, 1, 19) == RED && shown(x, window, 0, 19) == BLUE);
    clear_to(GREEN);
    EXPECT(eglSwapBuffers(display, surface) && shown(x, window, 59, 0) == GREEN);
    EXPECT_EGL_ERROR(eglCreateWindowSurface(display, config, window, NULL), EGL_BAD_ALLOC);

    XDestroyWindow(x, window);
    EXPECT_EGL_ERROR(eglSwapBuffers(display, surface), EGL_BAD_NATIVE_WINDOW);
    EXPECT(!take_x_error(x) && eglDestroySurface(display, surface));
    XCloseDisplay(x);
    EXPECT(eglReleaseThread() && eglTerminate(display));
}

TEST(a_translucent_window_gets_the_alpha) {
    Display *x = open_display();
    XVisualInfo argb;
    EXPECT(XMatchVisualInfo(x, 0, 32, TrueColor, &argb));
    start(eglGetDisplay(x));
    EXPECT(eglChooseConfig(display, LIST(EGL_RED_SIZE, 8, EGL_ALPHA_SIZE, 8), &config, 1, &(EGLint){0}));
    context = eglCreateContext(display, config, EGL_NO_CONTEXT, NULL);
    Window window = new_window(x, argb.visualid, 4, 4);
    EGLSurface surface = bind(eglCreateWindowSurface(display, config, window, NULL));
    glClearColor(0, 0.2f, 0, 0.4f);
    glClear(GL_COLOR_BUFFER_BIT);
    EXPECT(eglSwapBuffers(display, surface));
    EXPECT_EQUAL(XGetPixel(XGetImage(x, window, 1, 1, 1, 1, AllPlanes, ZPixmap), 0, 0), 0x66003300);
}

TEST(a_pbuffer_has_one_colour_buffer_under_both_names) {
    start_in_pbuffer(surfaceless());
    clear_to(RED);
    glReadBuffer(GL_FRONT);
    EXPECT(read_pixel(0, 0) == RED && !glGetError());
}

TEST(a_context_reports_its_reset_strategy) {
    start(surfaceless());
    context = eglCreateContext(display, config, EGL_NO_CONTEXT,
                               LIST(EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY, EGL_LOSE_CONTEXT_ON_RESET));
    EXPECT(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context));
    GLint strategy = 0;
    glGetIntegerv(GL_RESET_NOTIFICATION_STRATEGY, &strategy);
    EXPECT_EQUAL(strategy, GL_LOSE_CONTEXT_ON_RESET);
}

TEST(every_version_up_to_4_5_gets_it_in_the_profile_asked_for) {
    start_in_pbuffer(surfaceless());
    expect_version_4_5(GL_CONTEXT_COMPATIBILITY_PROFILE_BIT, 0);
    for (size_t i = 0; i < sizeof VERSIONS / sizeof *VERSIONS; i++) {
        int major = VERSIONS[i] / 10, minor = VERSIONS[i] % 10;
        context = eglCreateContext(display, config, EGL_NO_CONTEXT,
                                   LIST(EGL_CONTEXT_MAJOR_VERSION, major, EGL_CONTEXT_MINOR_VERSION, minor));
        bind(eglGetCurrentSurface(EGL_DRAW));
        expect_version_4_5(VERSIONS[i] >= 32 ? GL_CONTEXT_CORE_PROFILE_BIT : GL_CONTEXT_COMPATIBILITY_PROFILE_BIT, 0);
    }
    context = eglCreateContext(display, config, EGL_NO_CONTEXT,
                               LIST(EGL_CONTEXT_MAJOR_VERSION, 4, EGL_CONTEXT_MINOR_VERSION, 5,
                                    EGL_CONTEXT_OPENGL_PROFILE_MASK, EGL_CONTEXT_OPENGL_COMPATIBILITY_PROFILE_BIT));
    bind(eglGetCurrentSurface(EGL_DRAW));
    expect_version_4_5(GL_CONTEXT_COMPATIBILITY_PROFILE_BIT, 0);
}

static EGLint count_for_api(EGLint api_bit) {
    EGLint count = -1;
    EXPECT(eglChooseConfig(display, LIST(EGL_RENDERABLE_TYPE, api_bit, EGL_SURFACE_TYPE, EGL_DONT_CARE), 0, 0, &count));
    return count;
}

TEST(opengl_es_1_and_3_choose_the_configs_of_opengl) {
    start(surfaceless());
    EGLint all = count_for_api(EGL_OPENGL_BIT);
    EXPECT(all > 0 && count_for_api(EGL_OPENGL_ES_BIT) == all && count_for_api(EGL_OPENGL_ES3_BIT) == all);
    EXPECT_EQUAL(count_for_api(EGL_OPENGL_ES2_BIT), 0);
}

TEST(samples_are_resolved_for_reading_swapping_and_copying) {
    Display *x = open_display();
    start_in_pbuffer(eglGetDisplay(x));
    expect_framebuffer(0, GL_LINEAR);
    EGLint count;
    EXPECT(eglChooseConfig(display, LIST(EGL_SAMPLES, 5), NULL, 0, &count) && count == 0);
    EXPECT(eglChooseConfig(display, LIST(EGL_SAMPLES, 2), &config, 1, &count) && count == 1);
    context = eglCreateContext(display, config, EGL_NO_CONTEXT, NULL);
    Window window = window_for_config(x);
    Pixmap pixmap = XCreatePixmap(x, window, 30, 20, DefaultDepth(x, 0));
    EGLSurface surface = bind(eglCreateWindowSurface(display, config, window, NULL));
    expect_framebuffer(4, GL_LINEAR);
    cover_half_of_column();
    EXPECT(eglCopyBuffers(display, surface, pixmap) && shows_about(x, pixmap, 0, 9, HALF_RED));
    EXPECT(eglSwapBuffers(display, surface) && shows_about(x, window, 0, 9, HALF_RED));

    bind(eglCreatePbufferSurface(display, config, LIST(EGL_WIDTH, 5, EGL_HEIGHT, 3)));
    cover_half_of_column();
    EXPECT(read_pixel(0, 1) == HALF_RED && read_pixel(1, 1) == 0);
}

TEST(a_surface_chooses_its_colour_space) {
    Display *x = open_display();
    EGLSurface linear = start_in_pbuffer(eglGetDisplay(x));
    EXPECT(strstr(eglQueryString(display, EGL_EXTENSIONS), "EGL_KHR_gl_colorspace"));
    glEnable(GL_FRAMEBUFFER_SRGB);
    clear_to(HALF_RED);
    EXPECT(read_pixel(0, 0) == HALF_RED && surface_value(linear, EGL_GL_COLORSPACE) == EGL_GL_COLORSPACE_LINEAR);

    Window window = window_for_config(x);
    EXPECT_EGL_ERROR(eglCreateWindowSurface(display, config, window, LIST(EGL_GL_COLORSPACE, 1)), EGL_BAD_ATTRIBUTE);
    const EGLint *in_srgb = LIST(EGL_GL_COLORSPACE, EGL_GL_COLORSPACE_SRGB);
    EGLSurface srgb = bind(eglCreateWindowSurface(display, config, window, in_srgb));
    expect_framebuffer(0, GL_SRGB);
    EXPECT_EQUAL(surface_value(srgb, EGL_GL_COLORSPACE), EGL_GL_COLORSPACE_SRGB);
    clear_to(HALF_RED);
    EXPECT(eglSwapBuffers(display, srgb) && shows_about(x, window, 0, 0, HALF_RED_IN_SRGB));
    bind(eglCreatePbufferSurface(display, config, in_srgb));
    expect_framebuffer(0, GL_SRGB);
}

static int lowest_free_descriptor(void) {
    int descriptor = dup(STDERR_FILENO);
    close(descriptor);
    return descriptor;
}

TEST(terminating_the_default_display_closes_its_connection) {
    int before = lowest_free_descriptor();
    start(eglGetDisplay(EGL_DEFAULT_DISPLAY));
    EXPECT(lowest_free_descriptor() != before && eglTerminate(display));
    EXPECT_EQUAL(lowest_free_descriptor(), before);
}

TEST(pixmaps_take_drawing_and_copies) {
    Display *x = open_display();
    EGLSurface pbuffer = start_in_pbuffer(eglGetDisplay(x));
    Pixmap pixmap = XCreatePixmap(x, DefaultRootWindow(x), 5, 3, DefaultDepth(x, 0));
    clear_to(GREEN);
    EXPECT(eglCopyBuffers(display, pbuffer, pixmap) && shown(x, pixmap, 4, 2) == GREEN);
    context = eglCreateContext(display, config, EGL_NO_CONTEXT, NULL);
    bind(eglCreatePixmapSurface(display, config, pixmap, NULL));
    mark_origin(RED);
    EXPECT(eglWaitClient() && shown(x, pixmap, 0, 2) == RED && shown(x, pixmap, 1, 2) == GREEN);
    fill_with_blue(x, pixmap);
    EXPECT(eglWaitNative(EGL_CORE_NATIVE_ENGINE) && read_pixel(0, 0) == BLUE);
}

TEST(a_context_outlives_terminate_until_it_is_released) {
    EGLSurface surface = start_in_pbuffer(surfaceless());
    EXPECT(eglTerminate(display) && eglGetCurrentContext() == context);
    clear_to(RED);
    EXPECT_EQUAL(read_pixel(0, 0), RED);
    EXPECT_EGL_ERROR(eglSwapBuffers(display, surface), EGL_NOT_INITIALIZED);
    EXPECT(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT) && eglInitialize(display, 0, 0));
    EXPECT_EGL_ERROR(eglDestroyContext(display, context), EGL_BAD_CONTEXT);
    EXPECT_EGL_ERROR(eglDestroySurface(display, surface), EGL_BAD_SURFACE);
}

static void *take_context_and_surface(void *surface) {
    EXPECT(eglBindAPI(EGL_OPENGL_API));
    EXPECT_EGL_ERROR(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context), EGL_BAD_ACCESS);
    EGLContext other = eglCreateContext(display, config, context, NULL);
    EXPECT_EGL_ERROR(eglMakeCurrent(display, surface, surface, other), EGL_BAD_ACCESS);
    return other;
}

TEST(what_one_thread_has_bound_another_cannot_take) {
    EXPECT(on_thread(take_context_and_surface, start_in_pbuffer(surfaceless())));
}

TEST(bad_displays_configs_and_attributes_are_refused) {
    EGLint value;
    EXPECT_EGL_ERROR(eglInitialize(&value, NULL, NULL), EGL_BAD_DISPLAY);
    EXPECT_EGL_ERROR(eglQueryString(surfaceless(), EGL_VENDOR), EGL_NOT_INITIALIZED);
    EXPECT_EGL_ERROR(eglGetPlatformDisplay(EGL_PLATFORM_WAYLAND_KHR, NULL, NULL), EGL_BAD_PARAMETER);
    EXPECT_EGL_ERROR(eglBindAPI(EGL_OPENGL_ES_API), EGL_BAD_PARAMETER);
    start(surfaceless());
    EXPECT_EGL_ERROR(eglGetConfigAttrib(display, &value, EGL_RED_SIZE, &value), EGL_BAD_CONFIG);
    EXPECT_EGL_ERROR(eglGetConfigAttrib(display, config, 0x1234, &value), EGL_BAD_ATTRIBUTE);
    EXPECT_EGL_ERROR(eglChooseConfig(display, LIST(0x1234, 1), NULL, 0, &value), EGL_BAD_ATTRIBUTE);
    EXPECT_EGL_ERROR(eglChooseConfig(display, LIST(EGL_RED_SIZE, -2), NULL, 0, &value), EGL_BAD_ATTRIBUTE);
    EXPECT_EGL_ERROR(eglGetConfigs(display, NULL, 0, NULL), EGL_BAD_PARAMETER);
    EXPECT_EGL_ERROR(eglCreateContext(display, config, &value, NULL), EGL_BAD_CONTEXT);
    EXPECT_EGL_ERROR(eglCreateContext(display, config, NULL, LIST(0x1234, 1)), EGL_BAD_ATTRIBUTE);
    const EGLint *too_high = LIST(EGL_CONTEXT_MAJOR_VERSION, 4, EGL_CONTEXT_MINOR_VERSION, 6);
    EXPECT_EGL_ERROR(eglCreateContext(display, config, NULL, too_high), EGL_BAD_MATCH);
    EXPECT_MESSAGE("STRANDGL_MAX_VERSION=4.6");
    EXPECT_EQUAL(eglGetError(), EGL_SUCCESS);
}

TEST(bad_surfaces_are_refused) {
    EGLSurface surface = start_in_pbuffer(eglGetDisplay(open_display()));
    EGLSurface shallow = eglCreatePbufferSurface(display, choose(16), NULL);
    EXPECT_EGL_ERROR(eglCreateWindowSurface(display, config, 12345, NULL), EGL_BAD_NATIVE_WINDOW);
    EXPECT_EGL_ERROR(eglCreatePixmapSurface(display, config, 12345, NULL), EGL_BAD_NATIVE_PIXMAP);
    EXPECT_EGL_ERROR(eglCreatePbufferSurface(display, config, LIST(EGL_WIDTH, -1)), EGL_BAD_PARAMETER);
    EXPECT_EGL_ERROR(eglCreatePbufferSurface(display, config, LIST(EGL_WIDTH, 1 << 20)), EGL_BAD_ALLOC);
    EXPECT_EGL_ERROR(eglMakeCurrent(display, config, config, context), EGL_BAD_SURFACE);
    EXPECT_EGL_ERROR(eglMakeCurrent(display, surface, EGL_NO_SURFACE, context), EGL_BAD_MATCH);
    EXPECT_EGL_ERROR(eglMakeCurrent(display, shallow, shallow, context), EGL_BAD_MATCH);
    EXPECT_EGL_ERROR(eglSwapBuffers(display, shallow), EGL_BAD_SURFACE);
    EGLSurface largest = eglCreatePbufferSurface(display, config, LIST(EGL_WIDTH, 1 << 20, EGL_LARGEST_PBUFFER, 1));
    EXPECT(surface_value(largest, EGL_WIDTH) == 16384 && eglGetCurrentSurface(EGL_DRAW) == surface);
}

TEST(a_fence_is_signalled) {
    start(surfaceless());
    EXPECT_EGL_ERROR(eglCreateSync(display, EGL_SYNC_FENCE, NULL), EGL_BAD_MATCH);
    EXPECT(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context));
    EGLSync fence = eglCreateSync(display, EGL_SYNC_FENCE, NULL);
    EXPECT(eglClientWaitSync(display, fence, 0, 0) == EGL_CONDITION_SATISFIED && eglDestroySync(display, fence));
    EXPECT_EGL_ERROR(eglDestroySync(display, fence), EGL_BAD_PARAMETER);
}
