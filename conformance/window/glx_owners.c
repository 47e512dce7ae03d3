// GLX: which of context, drawable, connection and server each piece of state belongs to.
#include "glx_start.h"

#include <stdio.h>
#include <stdlib.h>

static GLint integer(GLenum name) {
    GLint value = -1;
    glGetIntegerv(name, &value);
    return value;
}

static void expect_swap_to_show(Display *connection, Window window, int colour) {
    clear_to(colour);
    glXSwapBuffers(connection, window);
    EXPECT_EQUAL(shown(connection, window, 1, 1), colour);
}

TEST(draw_and_read_buffers_suit_each_drawable_until_the_program_chooses) {
    start(True);
    Window window = new_window(display, visual->visualid, 8, 8);
    GLXPbuffer single = new_pbuffer(display, choose(False, 24), 1);
    EXPECT(glXMakeCurrent(display, single, context) && integer(GL_DRAW_BUFFER) == GL_FRONT);
    EXPECT(glXMakeCurrent(display, window, context));
    EXPECT(integer(GL_DRAW_BUFFER) == GL_BACK && integer(GL_READ_BUFFER) == GL_BACK);
    expect_swap_to_show(display, window, GREEN);
    glDrawBuffer(GL_FRONT);
    EXPECT(glXMakeCurrent(display, single, context) && glXMakeCurrent(display, window, context));
    EXPECT(integer(GL_DRAW_BUFFER) == GL_FRONT && integer(GL_READ_BUFFER) == GL_BACK);
}

TEST(a_window_takes_the_config_of_each_context_and_keeps_its_picture) {
    start(True);
    Window window = new_window(display, visual->visualid, 8, 8);
    GLXContext probe = glXCreateNewContext(display, choose(False, 0), GLX_RGBA_TYPE, NULL, True);
    EXPECT(glXMakeCurrent(display, window, probe) && !integer(GL_DOUBLEBUFFER));
    clear_to(RED);
    EXPECT(glXMakeCurrent(display, window, context) && integer(GL_DOUBLEBUFFER) && integer(GL_DEPTH_BITS) == 24);
    glReadBuffer(GL_FRONT);
    EXPECT_EQUAL(read_pixel(1, 1), RED);
    expect_swap_to_show(display, window, GREEN);
}

TEST(a_window_outlives_another_connection_that_drew_to_it) {
    Window window = start_in_window(True);
    Display *second = open_display();
    GLXFBConfig *configs = glXChooseFBConfig(second, 0, (int[]){GLX_DOUBLEBUFFER, True, None}, &(int){0});
    EXPECT(glXMakeCurrent(second, window, glXCreateNewContext(second, configs[0], GLX_RGBA_TYPE, NULL, True)));
    expect_swap_to_show(second, window, RED);
    EXPECT(glXMakeCurrent(display, window, context));
    XCloseDisplay(second);
    expect_swap_to_show(display, window, GREEN);
}

TEST(a_pbuffer_goes_with_the_connection_that_made_it) {
    start(True);
    Display *second = open_display();
    GLXPbuffer pbuffer = new_pbuffer(second, config, 3);
    EXPECT_EQUAL(drawable_value(pbuffer, GLX_WIDTH), 3);
    XCloseDisplay(second);
    EXPECT_GLX_ERROR(glXMakeCurrent(display, pbuffer, context), GLXBadDrawable);
}

TEST(a_screen_number_does_not_make_another_server) {
    start(True);
    char name[64];
    snprintf(name, sizeof name, "%s.0", getenv("DISPLAY"));
    Display *second = XOpenDisplay(name);
    EXPECT(second && glXMakeCurrent(second, new_pbuffer(display, config, 3), context) && !take_x_error(second));
}

TEST(after_finishing_another_connection_sees_the_picture) {
    Window window = start_in_window(False);
    Display *watcher = open_display();
    for (int frame = 0; frame < 600; frame++) {
        clear_to(frame % 2 ? RED : GREEN);
        (frame < 300 ? glFinish : glXWaitGL)();
        EXPECT_EQUAL(shown(watcher, window, 1, 1), frame % 2 ? RED : GREEN);
    }
}

TEST(a_context_reports_its_reset_strategy) {
    Window window = start_in_window(True);
    EXPECT_EQUAL(integer(GL_RESET_NOTIFICATION_STRATEGY), GL_NO_RESET_NOTIFICATION);
    int losing[] = {GLX_CONTEXT_RESET_NOTIFICATION_STRATEGY_ARB, GLX_LOSE_CONTEXT_ON_RESET_ARB, None};
    EXPECT_X_ERROR(glXCreateContextAttribsARB(display, config, context, True, losing), BadMatch);
    EXPECT(glXMakeCurrent(display, window, glXCreateContextAttribsARB(display, config, NULL, True, losing)));
    EXPECT_EQUAL(integer(GL_RESET_NOTIFICATION_STRATEGY), GL_LOSE_CONTEXT_ON_RESET);
}

TEST(a_context_is_released_with_no_display) {
    start_in_window(True);
    EXPECT(glXMakeCurrent(NULL, None, NULL) && !glXGetCurrentContext());
    EXPECT(glXMakeContextCurrent(NULL, None, None, NULL));
}
