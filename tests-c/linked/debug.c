// How errors explain themselves: on stderr, in the debug log and through the callback.
#include "../support/strips.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char SENTENCE[] = "glTexSubImage1D: xoffset 200 + width 100 is past the end of level 0 (256 texels)";

static void overrun(void) {
    static const GLubyte pixels[400];
    glTexSubImage1D(GL_TEXTURE_1D, 0, 200, 100, RGBA_BYTES, pixels);
}

TEST(errors_are_silent_by_default) {
    new_strip(256);
    EXPECT_ERROR(GL_INVALID_VALUE, overrun());
    EXPECT(!*take_stderr());
}

TEST(the_environment_can_ask_for_each_error) {
    setenv("STRANDGL_DEBUG", "1", 1);
    new_strip(256);
    EXPECT_ERROR(GL_INVALID_VALUE, overrun());
    EXPECT_MESSAGE(SENTENCE);
    EXPECT_ERROR(GL_INVALID_OPERATION, upload(0, 0, 1, GL_RGBA, GL_UNSIGNED_SHORT_5_6_5, "ab"));
    EXPECT_MESSAGE("GL_UNSIGNED_SHORT_5_6_5");
}

TEST(a_debug_context_logs_errors) {
    use_context(4, 6, STRANDGL_DEBUG_CONTEXT, NULL);
    new_strip(256);
    overrun();
    EXPECT_EQUAL(integer(GL_DEBUG_LOGGED_MESSAGES), 1);
    GLenum source, type, severity;
    GLsizei length;
    char text[300];
    EXPECT_EQUAL(glGetDebugMessageLog(5, sizeof text, &source, &type, NULL, &severity, &length, text), 1);
    EXPECT_VALUES(LIST(GLenum, source, type, severity), GLenum, GL_DEBUG_SOURCE_API, GL_DEBUG_TYPE_ERROR,
                  GL_DEBUG_SEVERITY_HIGH);
    EXPECT_CONTAINS(text, SENTENCE);
    EXPECT_EQUAL(length, strlen(text) + 1);
    EXPECT_EQUAL(integer(GL_DEBUG_LOGGED_MESSAGES), 0);
}

typedef struct {
    int calls;
    char text[300];
    void (*also)(void);
} Listener;

static void listen(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length, const GLchar *text,
                   const void *user) {
    (void)source, (void)type, (void)id, (void)severity;
    Listener *listener = (Listener *)user;
    EXPECT_EQUAL(length, strlen(text));
    snprintf(listener->text, sizeof listener->text, "%s", text);
    if (++listener->calls == 1 && listener->also) listener->also();
}

static void start_listening(Listener *listener) {
    use_context(4, 6, STRANDGL_DEBUG_CONTEXT, NULL);
    new_strip(256);
    glDebugMessageCallback(listen, listener);
}

TEST(a_callback_hears_errors_in_place_of_the_log) {
    Listener listener = {0};
    start_listening(&listener);
    overrun();
    EXPECT_EQUAL(listener.calls, 1);
    EXPECT_CONTAINS(listener.text, SENTENCE);
    EXPECT_EQUAL(integer(GL_DEBUG_LOGGED_MESSAGES), 0);
}

TEST(messages_can_be_switched_off) {
    Listener listener = {0};
    start_listening(&listener);
    glDisable(GL_DEBUG_OUTPUT);
    EXPECT_ERROR(GL_INVALID_VALUE, overrun());
    glEnable(GL_DEBUG_OUTPUT);
    glDebugMessageControl(GL_DONT_CARE, GL_DEBUG_TYPE_ERROR, GL_DONT_CARE, 0, NULL, GL_FALSE);
    EXPECT_ERROR(GL_INVALID_VALUE, overrun());
    EXPECT_EQUAL(listener.calls, 0);
    glDebugMessageInsert(GL_DEBUG_SOURCE_APPLICATION, GL_DEBUG_TYPE_MARKER, 1, GL_DEBUG_SEVERITY_HIGH, 4, "mineXX");
    EXPECT(!strcmp(listener.text, "mine"));
}

static void replace_the_texture(void) {
    GLuint texture = integer(GL_TEXTURE_BINDING_1D);
    glDeleteTextures(1, &texture);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA8, 1, 0, PIXELS(GREEN));
    overrun();
}

TEST(a_callback_may_call_gl) {
    Listener listener = {.also = replace_the_texture};
    start_listening(&listener);
    EXPECT_ERROR(GL_INVALID_VALUE, overrun());
    EXPECT_TEXELS(GREEN);
}

static void destroy_the_context(void) {
    StrandglContext *context = strandglGetCurrentContext();
    strandglMakeCurrent(NULL);
    strandglDestroyContext(context);
}

TEST(a_callback_may_destroy_its_context) {
    Listener listener = {.also = destroy_the_context};
    start_listening(&listener);
    overrun();
    EXPECT(listener.calls == 1 && !strandglGetCurrentContext());
}

TEST(an_absent_command_says_so_once) {
    GLuint (*create_shader)(GLenum) = (GLuint (*)(GLenum))strandglGetProcAddress("glCreateShader");
    EXPECT_ERROR(GL_INVALID_OPERATION, EXPECT_EQUAL(create_shader(0x8b31), 0));
    EXPECT_ERROR(GL_INVALID_OPERATION, create_shader(0x8b31));
    EXPECT_MESSAGE("glCreateShader");
}
