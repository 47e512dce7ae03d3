// How errors explain themselves: on stderr, in the debug log and through the callback.
#include "../support/shaders.h"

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
    GLuint (*generate_paths)(GLsizei) = (GLuint (*)(GLsizei))strandglGetProcAddress("glGenPathsNV");
    EXPECT_ERROR(GL_INVALID_OPERATION, EXPECT_EQUAL(generate_paths(1), 0));
    EXPECT_ERROR(GL_INVALID_OPERATION, generate_paths(1));
    EXPECT_MESSAGE("glGenPathsNV");
}

static const char MISSPELT[] = "void main() {\n    gl_FragColor = colur;\n}";

TEST(compile_errors_are_debug_messages_but_no_gl_errors) {
    use_context(2, 1, STRANDGL_DEBUG_CONTEXT, NULL);
    new_shader(GL_FRAGMENT_SHADER, MISSPELT);
    EXPECT_NO_ERROR();
    GLenum source, type;
    char text[300];
    EXPECT_EQUAL(glGetDebugMessageLog(1, sizeof text, &source, &type, NULL, NULL, NULL, text), 1);
    EXPECT(source == GL_DEBUG_SOURCE_SHADER_COMPILER && type == GL_DEBUG_TYPE_ERROR);
    EXPECT_CONTAINS(text, "glCompileShader: shader 1: 0:2(20): error: ");
    EXPECT_EQUAL(integer(GL_DEBUG_LOGGED_MESSAGES), 0);
}

TEST(the_environment_can_ask_for_the_line_of_a_compile_error) {
    setenv("STRANDGL_DEBUG", "1", 1);
    new_shader(GL_FRAGMENT_SHADER, MISSPELT);
    const char *text = take_stderr(), *line = strchr(text, '\n') + 1, *caret = strchr(line, '\n') + 1;
    EXPECT_CONTAINS(line, "gl_FragColor = colur;");
    EXPECT_EQUAL(strchr(caret, '^') - caret, strstr(line, "colur") - line);
}

TEST(a_draw_that_samples_an_incomplete_texture_says_why_once) {
    setenv("STRANDGL_DEBUG", "1", 1);
    use_program(NULL, "uniform sampler1D ramp; void main() { gl_FragColor = texture1D(ramp, 0.5); }");
    glUniform1i(uniform("ramp"), 3);
    glActiveTexture(GL_TEXTURE3);
    glBindTexture(GL_TEXTURE_1D, 7);
    EXPECT_EQUAL(fill(), BLACK);
    EXPECT_MESSAGE("sampler `ramp` gives (0, 0, 0, 1): texture 7, the GL_TEXTURE_1D of texture unit 3, is incomplete: "
                   "level 0, its base, has no image");
    glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA8, 2, 0, PIXELS(RED, RED));
    fill();
    fill();
    EXPECT_MESSAGE("GL_TEXTURE_MIN_FILTER GL_NEAREST_MIPMAP_LINEAR needs mipmaps, but level 1 has no image");
    glTexImage1D(GL_TEXTURE_1D, 1, GL_RGBA8, 2, 0, PIXELS(RED, RED));
    fill();
    EXPECT_MESSAGE("level 1 has size 2, not 1");
    glTexImage1D(GL_TEXTURE_1D, 1, GL_RGB8, 1, 0, PIXELS(RED));
    fill();
    EXPECT_MESSAGE("level 1 has format GL_RGB8, not GL_RGBA8");
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    EXPECT_EQUAL(fill(), RED);
}

TEST(fixed_function_explains_an_incomplete_texture_unless_it_is_an_empty_default) {
    Listener listener = {0};
    start_listening(&listener);
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    glEnable(GL_TEXTURE_1D);
    EXPECT_EQUAL(fill(), WHITE);
    EXPECT_CONTAINS(listener.text, "texturing has no effect: texture 1, the GL_TEXTURE_1D of texture unit 0");
    glBindTexture(GL_TEXTURE_1D, 0);
    fill();
    EXPECT_EQUAL(listener.calls, 1);
}
