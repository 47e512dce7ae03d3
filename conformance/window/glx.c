// GLX: what reaches the screen, the errors that the specification names, and life inside an unruly program.
#include "glx_start.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/resource.h>

TEST(each_swap_shows_its_frame_the_right_way_up) {
    Window window = start_in_window(True);
    for (int frame = 0, colours[] = {RED, GREEN, BLUE, RED, GREEN}; frame < 4; frame++) {
        clear_to(colours[frame]);
        mark_origin(colours[frame + 1]);
        glXSwapBuffers(display, window);
        EXPECT_EQUAL(shown(display, window, 32, 0), colours[frame]);
        EXPECT_EQUAL(shown(display, window, 0, 19), colours[frame + 1]);
    }
}

TEST(a_frame_too_large_for_one_request_arrives_whole) {
    start(True);
    Window window = new_window(display, visual->visualid, 601, 500);
    EXPECT(glXMakeCurrent(display, window, context));
    clear_to(GREEN);
    mark_origin(RED);
    glXSwapBuffers(display, window);
    EXPECT(shown(display, window, 600, 250) == GREEN && shown(display, window, 0, 499) == RED);
}

TEST(the_front_buffer_keeps_the_swapped_frame) {
    Window window = start_in_window(True);
    clear_to(RED);
    glXSwapBuffers(display, window);
    clear_to(GREEN);
    glReadBuffer(GL_FRONT);
    EXPECT_EQUAL(read_pixel(3, 3), RED);
    glDrawBuffer(GL_FRONT);
    mark_origin(BLUE);
    glFlush();
    EXPECT(shown(display, window, 0, 19) == BLUE && shown(display, window, 1, 19) == RED);
}

TEST(a_single_buffer_shows_on_flush) {
    Window window = start_in_window(False);
    clear_to(GREEN);
    glFlush();
    EXPECT_EQUAL(shown(display, window, 5, 5), GREEN);
}

TEST(each_chosen_visual_keeps_its_own_buffering) {
    display = open_display();
    XVisualInfo *twice = glXChooseVisual(display, 0, (int[]){GLX_RGBA, GLX_DOUBLEBUFFER, None});
    XVisualInfo *once = glXChooseVisual(display, 0, (int[]){GLX_RGBA, None});
    int value;
    EXPECT(!glXGetConfig(display, twice, GLX_DOUBLEBUFFER, &value) && value);
    EXPECT(!glXGetConfig(display, once, GLX_DOUBLEBUFFER, &value) && !value);
    EXPECT(!glXChooseVisual(display, 0, (int[]){GLX_BUFFER_SIZE, 8, None}));
}

TEST(a_resize_is_followed_at_viewport_and_at_swap) {
    Window window = start_in_window(True);
    XResizeWindow(display, window, 50, 40);
    glViewport(0, 0, 50, 40);
    clear_to(RED);
    EXPECT_EQUAL(read_pixel(49, 39), RED);
    XResizeWindow(display, window, 70, 60);
    glXSwapBuffers(display, window);
    clear_to(GREEN);
    glXSwapBuffers(display, window);
    EXPECT(shown(display, window, 69, 59) == GREEN && drawable_value(window, GLX_WIDTH) == 70);
}

TEST(a_window_can_shrink_under_unfinished_drawing) {
    Window window = start_in_window(True);
    glColor3f(0, 1, 0);
    glRectf(-1, -1, 1, 1);
    XResizeWindow(display, window, 3, 2);
    EXPECT_EQUAL(drawable_value(window, GLX_WIDTH), 3);
    glRectf(-1, -1, 1, 1);
    glXSwapBuffers(display, window);
    EXPECT(shown(display, window, 2, 0) == GREEN && !glGetError());
}

static int ask_glx(Display *failing, XErrorEvent *event) {
    EXPECT(glXQueryExtension(failing, NULL, NULL));
    return note_x_error(failing, event);
}

TEST(an_error_handler_can_call_glx) {
    start(True);
    XSetErrorHandler(ask_glx);
    EXPECT_GLX_ERROR(glXSwapBuffers(display, 12345), GLXBadDrawable);
}

TEST(gl_and_x_take_turns_in_a_pixmap) {
    start(False);
    Pixmap pixmap = XCreatePixmap(display, DefaultRootWindow(display), 9, 9, visual->depth);
    fill_with_blue(display, pixmap);
    EXPECT(glXMakeCurrent(display, glXCreatePixmap(display, config, pixmap, NULL), context));
    mark_origin(RED);
    glXWaitGL();
    EXPECT(shown(display, pixmap, 0, 8) == RED && shown(display, pixmap, 1, 8) == BLUE);
    fill_with_blue(display, pixmap);
    glXWaitX();
    EXPECT_EQUAL(read_pixel(0, 0), BLUE);
}

TEST(copies_come_from_the_read_drawable) {
    Window window = start_in_window(True);
    GLXPbuffer pbuffer = new_pbuffer(display, config, 4);
    clear_to(RED);
    EXPECT(glXMakeContextCurrent(display, pbuffer, window, context));
    EXPECT(glXGetCurrentDrawable() == pbuffer && glXGetCurrentReadDrawable() == window);
    clear_to(GREEN);
    GLubyte texel[3];
    glCopyTexImage1D(GL_TEXTURE_1D, 0, GL_RGB8, 0, 0, 1, 0);
    glGetTexImage(GL_TEXTURE_1D, 0, GL_RGB, GL_UNSIGNED_BYTE, texel);
    EXPECT_VALUES(texel, GLubyte, 255, 0, 0);
}

TEST(a_fonts_lists_draw_what_x_draws) {
    start_in_window(True);
    XFontStruct *font = XLoadQueryFont(display, "fixed");
    EXPECT(font);
    Pixmap pixmap = XCreatePixmap(display, DefaultRootWindow(display), 33, 20, visual->depth);
    fill_with_blue(display, pixmap);
    XGCValues ink = {.foreground = visual->red_mask, .font = font->fid};
    XDrawString(display, pixmap, XCreateGC(display, pixmap, GCForeground | GCFont, &ink), 2, 14, "Fg j", 4);

    glPixelStorei(GL_UNPACK_LSB_FIRST, GL_TRUE);
    glXUseXFont(font->fid, 32, 96, 132);
    clear_to(BLUE);
    glColor3f(1, 0, 0);
    glWindowPos2i(2, 6);
    glListBase(100);
    glCallLists(4, GL_UNSIGNED_BYTE, "Fg j");
    for (int y = 0; y < 20; y++)
        for (int x = 0; x < 33; x++) EXPECT_EQUAL(read_pixel(x, 19 - y), shown(display, pixmap, x, y));
    GLint lsb_first;
    glGetIntegerv(GL_UNPACK_LSB_FIRST, &lsb_first);
    EXPECT(lsb_first);
    EXPECT_X_ERROR(glXUseXFont(pixmap, 0, 1, 1), BadFont);
}

TEST(copy_context_copies_only_the_masked_groups) {
    Window window = start_in_window(True);
    GLXContext other = glXCreateContext(display, visual, NULL, True);
    glLineWidth(3);
    glPointSize(4);
    glXCopyContext(display, context, other, GL_LINE_BIT);
    EXPECT_X_ERROR(glXCopyContext(display, other, context, GL_LINE_BIT), BadAccess);
    EXPECT(glXMakeCurrent(display, window, other));
    GLfloat line, point;
    glGetFloatv(GL_LINE_WIDTH, &line);
    glGetFloatv(GL_POINT_SIZE, &point);
    EXPECT(line == 3 && point == 1);
}

TEST(the_swap_interval_is_kept) {
    Window window = start_in_window(True);
    glXSwapIntervalEXT(display, window, 2);
    EXPECT(drawable_value(window, GLX_SWAP_INTERVAL_EXT) == 2 && glXGetSwapIntervalMESA() == 2);
    EXPECT_X_ERROR(glXSwapIntervalEXT(display, window, -1), BadValue);
    EXPECT(glXSwapIntervalSGI(0) == GLX_BAD_VALUE && glXSwapIntervalSGI(1) == 0);
}

TEST(bad_configs_and_attributes_are_refused) {
    start(True);
    GLXFBConfig bad = (GLXFBConfig)&bad;
    int value;
    EXPECT_GLX_ERROR(glXCreateNewContext(display, bad, GLX_RGBA_TYPE, NULL, True), GLXBadFBConfig);
    EXPECT_GLX_ERROR(new_pbuffer(display, bad, 1), GLXBadFBConfig);
    EXPECT_X_ERROR(glXCreateNewContext(display, config, 7, NULL, True), BadValue);
    EXPECT_X_ERROR(glXCreateContext(display, &(XVisualInfo){.visualid = 1}, NULL, True), BadValue);
    EXPECT_X_ERROR(new_pbuffer(display, config, 1 << 20), BadAlloc);
    EXPECT_EQUAL(glXGetFBConfigAttrib(display, config, 0x1234, &value), GLX_BAD_ATTRIBUTE);
    EXPECT_EQUAL(glXGetConfig(display, &(XVisualInfo){.visualid = 1}, GLX_RGBA, &value), GLX_BAD_VISUAL);
    EXPECT_EQUAL(glXQueryContext(display, context, 0x1234, &value), GLX_BAD_ATTRIBUTE);
    EXPECT(!glXChooseFBConfig(display, 0, (int[]){0x1234, 1, None}, &value) && !glXGetFBConfigs(display, 9, &value));
    EXPECT(!glXQueryExtension(NULL, NULL, NULL) && !glXChooseVisual(NULL, 0, (int[]){GLX_RGBA, None}));
}

TEST(a_version_past_the_limit_is_refused_with_the_way_out) {
    start(True);
    int attributes[] = {GLX_CONTEXT_MAJOR_VERSION_ARB, 4, GLX_CONTEXT_MINOR_VERSION_ARB, 6, None};
    EXPECT_GLX_ERROR(glXCreateContextAttribsARB(display, config, NULL, True, attributes), GLXBadFBConfig);
    EXPECT_MESSAGE("STRANDGL_MAX_VERSION=4.6");
}

TEST(bad_drawables_and_contexts_are_refused) {
    Window window = start_in_window(True);
    Pixmap pixmap = XCreatePixmap(display, window, 4, 4, visual->depth);
    EXPECT_GLX_ERROR(glXMakeCurrent(display, pixmap, context), GLXBadDrawable);
    EXPECT_GLX_ERROR(glXMakeCurrent(display, window, (GLXContext)&window), GLXBadContext);
    EXPECT_X_ERROR(glXMakeCurrent(display, window, NULL), BadMatch);
    EXPECT_X_ERROR(glXMakeContextCurrent(display, None, window, context), BadMatch);
    EXPECT_X_ERROR(glXMakeCurrent(display, new_pbuffer(display, choose(True, 32), 1), context), BadMatch);
    EXPECT_GLX_ERROR(glXSwapBuffers(display, 12345), GLXBadDrawable);
    EXPECT_X_ERROR(glXCreateWindow(display, config, pixmap, NULL), BadWindow);
    EXPECT_X_ERROR(glXCreatePixmap(display, config, window, NULL), BadPixmap);
    EXPECT_X_ERROR(glXCreatePixmap(display, config, XCreatePixmap(display, window, 4, 4, 1), NULL), BadMatch);
    EXPECT_GLX_ERROR(glXDestroyWindow(display, window), GLXBadWindow);
    EXPECT_GLX_ERROR(glXDestroyPixmap(display, pixmap), GLXBadPixmap);
    EXPECT_GLX_ERROR(glXDestroyPbuffer(display, window), GLXBadPbuffer);
    EXPECT(glXGetCurrentContext() == context && glXGetCurrentDrawable() == window);

    GLXWindow wrapper = glXCreateWindow(display, config, window, NULL);
    EXPECT_X_ERROR(glXCreateWindow(display, config, window, NULL), BadAlloc);
    XDestroyWindow(display, window);
    EXPECT_GLX_ERROR(glXDestroyWindow(display, wrapper), GLXBadWindow);
    glBegin(GL_POINTS);
    EXPECT_GLX_ERROR(glXMakeCurrent(display, None, NULL), GLXBadContextState);
}

static void *take_the_context(void *window) {
    EXPECT_X_ERROR(glXMakeCurrent(display, *(Window *)window, context), BadAccess);
    glXDestroyContext(display, context);
    return glXGetCurrentContext();
}

TEST(another_thread_can_destroy_a_current_context_but_not_take_it) {
    Window window = start_in_window(True);
    EXPECT(!on_thread(take_the_context, &window));
    clear_to(RED);
    EXPECT_EQUAL(read_pixel(0, 0), RED);
    EXPECT(glXMakeCurrent(display, None, NULL));
    EXPECT_GLX_ERROR(glXMakeCurrent(display, window, context), GLXBadContext);
}

static void *animate(void *window) {
    EXPECT(glXMakeCurrent(display, *(Window *)window, glXCreateContext(display, visual, NULL, True)));
    for (int frame = 0; frame < 200; frame++) {
        clear_to(frame % 2 ? GREEN : RED);
        glXSwapBuffers(display, *(Window *)window);
    }
    return NULL;
}

TEST(threads_swap_on_one_display) {
    start(True);
    pthread_t threads[3];
    Window windows[3];
    for (int i = 0; i < 3; i++) windows[i] = new_window(display, visual->visualid, 64, 64);
    for (int i = 0; i < 3; i++) EXPECT(!pthread_create(&threads[i], NULL, animate, &windows[i]));
    for (int i = 0; i < 3; i++) EXPECT(!pthread_join(threads[i], NULL));
    EXPECT(shown(display, windows[2], 9, 9) == GREEN && !take_x_error(display));
}

TEST(a_window_destroyed_under_a_context_does_no_harm) {
    Window window = start_in_window(True);
    glXSwapBuffers(display, window);
    XDestroyWindow(display, window);
    glViewport(0, 0, 9, 9);
    clear_to(RED);
    EXPECT_X_ERROR(glXSwapBuffers(display, window), Success);
    EXPECT_GLX_ERROR(glXMakeCurrent(display, window, context), GLXBadDrawable);
    EXPECT(glXMakeCurrent(display, None, NULL) && !take_x_error(display));
}

TEST(a_display_can_close_under_a_context_and_open_again) {
    for (int round = 0; round < 3; round++) {
        Window window = start_in_window(False);
        clear_to(GREEN);
        glFlush();
        EXPECT_EQUAL(shown(display, window, 0, 0), GREEN);
        clear_to(RED);
        XCloseDisplay(display);
        glFinish();
        EXPECT(!glXGetCurrentContext());
    }
}

static void draw_on_a_new_display(void) {
    Window window = start_in_window(True);
    clear_to(BLUE);
    glXSwapBuffers(display, window);
    EXPECT_EQUAL(shown(display, window, 0, 0), BLUE);
}

TEST(glx_works_in_a_forked_child_and_from_atexit) {
    draw_on_a_new_display();
    EXPECT_EQUAL(in_child(draw_on_a_new_display), 0);
    EXPECT_X_ERROR(glXSwapBuffers(display, glXGetCurrentDrawable()), Success);
    atexit(draw_on_a_new_display);
}

TEST(a_limit_on_file_size_does_not_stop_a_swap) {
    EXPECT(!setrlimit(RLIMIT_FSIZE, &(struct rlimit){1000, 1000}));
    draw_on_a_new_display();
}

TEST(get_proc_address_agrees_with_dlsym) {
    const char *names[] = {"glTexSubImage1D", "glXSwapBuffers", "glXSwapIntervalEXT", "glXCushionSGI", "eglGetError"};
    for (int i = 0; i < 5; i++) {
        void *function = glXGetProcAddress((const GLubyte *)names[i]);
        EXPECT(function && function == dlsym(RTLD_DEFAULT, names[i]));
    }
    EXPECT(!glXGetProcAddress((const GLubyte *)"glXNothing") && !glXGetProcAddress(NULL));
}

TEST(an_absent_function_fails_and_says_so_once) {
    unsigned count;
    EXPECT(glXGetVideoSyncSGI(&count) == GLX_BAD_CONTEXT && glXGetVideoSyncSGI(&count) == GLX_BAD_CONTEXT);
    EXPECT_MESSAGE("glXGetVideoSyncSGI");
}
