// Shader and program objects: their names, their lifetimes, and what they report.
#include "../support/shaders.h"

#include <string.h>

TEST(shaders_come_with_2_0_or_any_one_of_their_extensions) {
    use_context(1, 5, 0, NULL);
    EXPECT_ERROR(GL_INVALID_OPERATION, EXPECT_EQUAL(glCreateShader(GL_VERTEX_SHADER), 0));
    EXPECT_ERROR(GL_INVALID_OPERATION, glVertexAttrib1f(1, 0));
    EXPECT_ERROR(GL_INVALID_ENUM, glGetString(GL_SHADING_LANGUAGE_VERSION));
    static const char *const extensions[] = {"GL_ARB_shader_objects", "GL_ARB_vertex_shader", "GL_ARB_fragment_shader",
                                             "GL_ARB_shading_language_100", "GL_ARB_shader_texture_lod"};
    for (size_t i = 0; i < COUNT(extensions); i++) {
        use_context(1, 1, 0, extensions[i]);
        GLhandleARB program = glCreateProgramObjectARB();
        glAttachObjectARB(program, new_shader(GL_VERTEX_SHADER_ARB, PLAIN_VERTEX));
        glAttachObjectARB(program, new_shader(GL_FRAGMENT_SHADER_ARB, PLAIN_FRAGMENT));
        glLinkProgramARB(program);
        glUseProgramObjectARB(program);
        EXPECT_EQUAL(glGetHandleARB(GL_PROGRAM_OBJECT_ARB), program);
        glUniform4fARB(glGetUniformLocationARB(program, "colour"), 0, 1, 0, 1);
        EXPECT_EQUAL(fill(), GREEN);
    }
}

TEST(the_language_version_goes_with_the_context) {
    static const char source[] = "#version 120\nvoid main() { gl_FragColor = vec4(1); }";
    use_context(2, 0, 0, NULL);
    EXPECT(!strcmp((const char *)glGetString(GL_SHADING_LANGUAGE_VERSION), "1.10"));
    EXPECT(!shader_integer(new_shader(GL_FRAGMENT_SHADER, source), GL_COMPILE_STATUS));
    EXPECT_ERROR(GL_INVALID_OPERATION, glGetHandleARB(GL_PROGRAM_OBJECT_ARB));
    use_context(2, 1, 0, NULL);
    EXPECT(!strcmp((const char *)glGetString(GL_SHADING_LANGUAGE_VERSION), "1.20"));
    EXPECT(shader_integer(new_shader(GL_FRAGMENT_SHADER, source), GL_COMPILE_STATUS));
}

TEST(shaders_and_programs_share_one_name_space) {
    GLuint shader = glCreateShader(GL_VERTEX_SHADER), program = glCreateProgram();
    EXPECT(glIsShader(shader) && !glIsShader(program) && glIsProgram(program) && !glIsProgram(shader));
    EXPECT_ERROR(GL_INVALID_ENUM, glCreateShader(GL_TEXTURE_1D));
    EXPECT_ERROR(GL_INVALID_OPERATION, glCompileShader(program));
    EXPECT_ERROR(GL_INVALID_OPERATION, glDeleteProgram(shader));
    EXPECT_ERROR(GL_INVALID_OPERATION, glAttachShader(program, program));
    EXPECT_ERROR(GL_INVALID_OPERATION, glDetachShader(program, shader));
    EXPECT_ERROR(GL_INVALID_OPERATION, glUseProgram(program));
    EXPECT_ERROR(GL_INVALID_OPERATION, EXPECT_EQUAL(glGetUniformLocation(program, "colour"), -1));
    EXPECT_ERROR(GL_INVALID_VALUE, EXPECT_EQUAL(glGetAttribLocation(99, "extra"), -1));
    EXPECT_ERROR(GL_INVALID_VALUE, glLinkProgram(0));
    EXPECT_ERROR(GL_NO_ERROR, (glDeleteShader(0), glDeleteProgram(0), glDeleteObjectARB(0)));
    glAttachShader(program, shader);
    EXPECT_ERROR(GL_INVALID_OPERATION, glAttachShader(program, shader));
    glLinkProgram(program);
    EXPECT_CONTAINS(info_log(program), "has not been compiled");
}

TEST(source_is_the_strings_joined) {
    GLuint shader = glCreateShader(GL_FRAGMENT_SHADER);
    EXPECT_EQUAL(shader_integer(shader, GL_SHADER_SOURCE_LENGTH), 0);
    const char *strings[] = {"void maXX", "in(){", NULL, "}"};
    glShaderSource(shader, 4, strings, LIST(GLint, 7, -1, 0, 2));
    EXPECT_ERROR(GL_INVALID_VALUE, glShaderSource(shader, -1, strings, NULL));
    EXPECT_ERROR(GL_INVALID_VALUE, glShaderSource(shader, 4, strings, NULL));
    EXPECT_ERROR(GL_INVALID_VALUE, glShaderSource(shader + 1, 1, OFFSET(8), NULL));
    EXPECT_EQUAL(shader_integer(shader, GL_SHADER_SOURCE_LENGTH), sizeof "void main(){}");
    char text[20] = "untouched";
    GLsizei length = -1;
    glGetShaderSource(shader, 0, &length, text);
    EXPECT(length == 0 && !strcmp(text, "untouched"));
    glGetShaderSource(shader, 5, &length, text);
    EXPECT(length == 4 && !strcmp(text, "void"));
    glGetShaderSource(shader, sizeof text, NULL, text);
    EXPECT(!strcmp(text, "void main(){}"));
    glCompileShader(shader);
    EXPECT(shader_integer(shader, GL_COMPILE_STATUS) && !shader_integer(shader, GL_INFO_LOG_LENGTH));
    glShaderSource(shader, 1, strings, NULL);
    EXPECT(shader_integer(shader, GL_COMPILE_STATUS));
    glCompileShader(shader);
    EXPECT(!shader_integer(shader, GL_COMPILE_STATUS));
    EXPECT_EQUAL(shader_integer(shader, GL_INFO_LOG_LENGTH), strlen(info_log(shader)) + 1);
}

TEST(what_is_deleted_lasts_while_it_is_used) {
    GLuint program = use_program(PLAIN_VERTEX, PLAIN_FRAGMENT), shaders[3];
    GLsizei count;
    glGetAttachedShaders(program, 3, &count, shaders);
    EXPECT_EQUAL(count, 2);
    glDeleteShader(shaders[0]);
    glDeleteShader(shaders[1]);
    glDeleteProgram(program);
    glDeleteProgram(program);
    EXPECT(shader_integer(shaders[0], GL_DELETE_STATUS) == 1 && program_integer(program, GL_DELETE_STATUS) == 1);
    glDetachShader(program, shaders[0]);
    EXPECT(!glIsShader(shaders[0]) && glIsShader(shaders[1]));
    glUniform4f(uniform("colour"), 1, 0, 0, 1);
    EXPECT_EQUAL(fill(), RED);
    glUseProgram(0);
    EXPECT(!glIsShader(shaders[1]) && !glIsProgram(program));
    EXPECT_NO_ERROR();
}

TEST(a_shared_program_lasts_until_its_last_context_ends) {
    StrandglContext *first = use_context(2, 1, 0, NULL);
    GLuint program = use_program(NULL, PLAIN_FRAGMENT);
    glUniform4f(uniform("colour"), 0, 0, 1, 1);
    strandglMakeCurrent(strandglCreateContext(2, 1, 0, 16, 16, NULL, first));
    EXPECT_EQUAL(integer(GL_CURRENT_PROGRAM), 0);
    glUseProgram(program);
    EXPECT_EQUAL(fill(), BLUE);
    glDeleteProgram(program);
    glUseProgram(0);
    EXPECT(glIsProgram(program));
    strandglDestroyContext(first);
    EXPECT(!glIsProgram(program));
}

TEST(a_relink_takes_effect_at_once_unless_it_fails) {
    GLuint program = use_program(NULL, PLAIN_FRAGMENT), shader;
    GLint colour = uniform("colour");
    glUniform4f(colour, 1, 0, 0, 1);
    glGetAttachedShaders(program, 1, NULL, &shader);
    glShaderSource(shader, 1, (const GLchar *[]){"void other() {}"}, NULL);
    glCompileShader(shader);
    glLinkProgram(program);
    EXPECT(!program_integer(program, GL_LINK_STATUS) && !program_integer(program, GL_ACTIVE_UNIFORMS));
    EXPECT_EQUAL(fill(), RED);
    glUniform4f(colour, 0, 1, 0, 1);
    EXPECT_EQUAL(fill(), GREEN);
    EXPECT_ERROR(GL_INVALID_OPERATION, glUseProgram(program));
    glShaderSource(shader, 1, (const GLchar *[]){"uniform vec4 c; void main() { gl_FragColor = 1.0 - c; }"}, NULL);
    glCompileShader(shader);
    glRectf(-1, -1, 1, 1);
    glLinkProgram(program);
    EXPECT_EQUAL(pixel_at(8, 8), GREEN);
    EXPECT_EQUAL(fill(), WHITE);
}

TEST(attributes_are_listed_and_bound_at_the_next_link) {
    GLuint program = use_program("attribute mat2 turn; attribute float unused;"
                                 "void main() { gl_Position = vec4(turn[0], turn[1]); }",
                                 NULL);
    EXPECT_EQUAL(program_integer(program, GL_ACTIVE_ATTRIBUTES), 1);
    EXPECT_EQUAL(program_integer(program, GL_ACTIVE_ATTRIBUTE_MAX_LENGTH), sizeof "turn");
    char name[8];
    GLint size, before = glGetAttribLocation(program, "turn");
    GLenum type;
    glGetActiveAttrib(program, 0, sizeof name, NULL, &size, &type, name);
    EXPECT(!strcmp(name, "turn") && size == 1 && type == GL_FLOAT_MAT2);
    EXPECT_ERROR(GL_INVALID_VALUE, glGetActiveAttrib(program, 1, sizeof name, NULL, &size, &type, name));
    EXPECT_ERROR(GL_INVALID_VALUE, glBindAttribLocation(program, 16, "turn"));
    EXPECT_ERROR(GL_INVALID_OPERATION, glBindAttribLocation(program, 2, "gl_Color"));
    glBindAttribLocation(program, 15, "turn");
    glBindAttribLocation(program, 9, "turn");
    EXPECT_EQUAL(glGetAttribLocation(program, "turn"), before);
    glLinkProgram(program);
    EXPECT(glGetAttribLocation(program, "turn") == 9 && glGetAttribLocation(program, "unused") == -1);
}

TEST(a_handle_is_either_kind_of_object) {
    GLhandleARB program = use_program(NULL, PLAIN_FRAGMENT), shader;
    glGetAttachedObjectsARB(program, 1, NULL, &shader);
    GLint values[3];
    GLfloat linked;
    glGetObjectParameterivARB(program, GL_OBJECT_TYPE_ARB, &values[0]);
    glGetObjectParameterivARB(shader, GL_OBJECT_TYPE_ARB, &values[1]);
    glGetObjectParameterivARB(shader, GL_OBJECT_SUBTYPE_ARB, &values[2]);
    EXPECT_VALUES(values, GLint, GL_PROGRAM_OBJECT_ARB, GL_SHADER_OBJECT_ARB, GL_FRAGMENT_SHADER_ARB);
    glGetObjectParameterfvARB(program, GL_OBJECT_LINK_STATUS_ARB, &linked);
    EXPECT(linked == 1);
    EXPECT_ERROR(GL_INVALID_OPERATION, glGetObjectParameterivARB(shader, GL_OBJECT_LINK_STATUS_ARB, values));
    EXPECT_ERROR(GL_INVALID_OPERATION, glGetObjectParameterivARB(program, GL_OBJECT_COMPILE_STATUS_ARB, values));
    EXPECT_ERROR(GL_INVALID_ENUM, glGetObjectParameterivARB(program, GL_TEXTURE_1D, values));
    char text[100];
    glGetInfoLogARB(new_shader(GL_VERTEX_SHADER, "?"), sizeof text, NULL, text);
    EXPECT_CONTAINS(text, "0:1(1): error:");
    glUseProgramObjectARB(0);
    glDeleteObjectARB(shader);
    glDeleteObjectARB(program);
    EXPECT(!glIsShader(shader) && !glIsProgram(program));
}

TEST(shaders_and_programs_have_labels) {
    GLuint shader = glCreateShader(GL_VERTEX_SHADER), program = glCreateProgram();
    glObjectLabel(GL_SHADER, shader, -1, "hills");
    glObjectLabel(GL_PROGRAM, program, -1, "land");
    EXPECT_ERROR(GL_INVALID_VALUE, glObjectLabel(GL_PROGRAM, shader, -1, "sea"));
    char text[2][10];
    glGetObjectLabel(GL_SHADER, shader, sizeof *text, NULL, text[0]);
    glGetObjectLabel(GL_PROGRAM, program, sizeof *text, NULL, text[1]);
    EXPECT(!strcmp(text[0], "hills") && !strcmp(text[1], "land"));
}
