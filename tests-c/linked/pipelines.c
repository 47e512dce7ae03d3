// Program pipelines, and the separable programs in them.
#include "../support/shaders.h"

static const char VERTEX[] = "#version 450 compatibility\n"
                             "layout(location = 3) out vec4 placed; out vec4 named;\n"
                             "void main() { gl_Position = gl_Vertex; placed = vec4(1, 0, 0, 1); named = placed.grba; }";
static const char BY_LOCATION[] = "#version 450\nlayout(location = 3) in vec4 v; out vec4 c; void main() { c = v; }";
static const char BY_NAME[] = "#version 450\nin vec4 named; out vec4 c; void main() { c = named; }";

static GLuint new_separable(GLenum stage, const char *source) {
    GLuint program = glCreateShaderProgramv(stage, 1, &source);
    if (!program_integer(program, GL_LINK_STATUS)) fail(HERE, "%s", info_log(program));
    return program;
}

static GLuint use_pipeline(const char *fragment) {
    GLuint pipeline;
    use_context(4, 5, 0, NULL);
    glGenProgramPipelines(1, &pipeline);
    glBindProgramPipeline(pipeline);
    glUseProgramStages(pipeline, GL_VERTEX_SHADER_BIT, new_separable(GL_VERTEX_SHADER, VERTEX));
    glUseProgramStages(pipeline, GL_FRAGMENT_SHADER_BIT, new_separable(GL_FRAGMENT_SHADER, fragment));
    return pipeline;
}

static GLint pipeline_integer(GLuint pipeline, GLenum name) {
    GLint value = -1;
    glGetProgramPipelineiv(pipeline, name, &value);
    return value;
}

TEST(stages_find_their_varyings_by_location_or_by_name) {
    GLuint pipeline = use_pipeline(BY_LOCATION);
    EXPECT_EQUAL(fill(), RED);
    glUseProgramStages(pipeline, GL_FRAGMENT_SHADER_BIT, new_separable(GL_FRAGMENT_SHADER, BY_NAME));
    EXPECT_EQUAL(fill(), GREEN);
}

TEST(a_stage_can_come_between_two_others_and_go_again) {
    GLuint pipeline = use_pipeline(BY_LOCATION);
    glUseProgramStages(
        pipeline, GL_GEOMETRY_SHADER_BIT,
        new_separable(GL_GEOMETRY_SHADER,
                      "#version 450\nlayout(triangles) in; layout(triangle_strip, max_vertices = 3) out;\n"
                      "in vec4 named[]; layout(location = 3) out vec4 v;\n"
                      "void main() {\n"
                      "    for (int i = 0; i < 3; i++) {\n"
                      "        gl_Position = gl_in[i].gl_Position; v = named[i].rbga; EmitVertex();\n"
                      "    }\n"
                      "}"));
    glVertexPointer(2, GL_FLOAT, 0, LIST(GLfloat, -1, -1, 3, -1, -1, 3));
    glEnableClientState(GL_VERTEX_ARRAY);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    EXPECT_EQUAL(pixel_at(8, 8), BLUE);
    glUseProgramStages(pipeline, GL_GEOMETRY_SHADER_BIT, 0);
    EXPECT_EQUAL(fill(), RED);
}

TEST(uniforms_go_to_the_active_program_and_a_program_in_use_wins) {
    GLuint pipeline = use_pipeline(PLAIN_FRAGMENT), fragment = pipeline_integer(pipeline, GL_FRAGMENT_SHADER);
    GLint colour = glGetUniformLocation(fragment, "colour");
    EXPECT_ERROR(GL_INVALID_OPERATION, glUniform4f(colour, 0, 1, 0, 1));
    glActiveShaderProgram(pipeline, fragment);
    glUniform4f(colour, 0, 1, 0, 1);
    EXPECT_EQUAL(fill(), GREEN);
    use_program(PLAIN_VERTEX, PLAIN_FRAGMENT);
    glUniform4f(uniform("colour"), 1, 0, 0, 1);
    glProgramUniform4f(fragment, colour, 0, 0, 1, 1);
    EXPECT_EQUAL(fill(), RED);
    glUseProgram(0);
    glDeleteProgram(fragment);
    EXPECT_EQUAL(fill(), BLUE);
    glDeleteProgramPipelines(1, &pipeline);
    EXPECT(!glIsProgram(fragment) && !integer(GL_PROGRAM_PIPELINE_BINDING));
}

TEST(a_pipeline_takes_only_separable_programs_and_all_their_stages) {
    GLuint pipeline = use_pipeline(BY_NAME), both = use_program(VERTEX, BY_LOCATION);
    glUseProgram(0);
    EXPECT_ERROR(GL_INVALID_OPERATION, glUseProgramStages(pipeline, GL_ALL_SHADER_BITS, both));
    glProgramParameteri(both, GL_PROGRAM_SEPARABLE, GL_TRUE);
    glLinkProgram(both);
    EXPECT_ERROR(GL_INVALID_VALUE, glUseProgramStages(pipeline, 1 << 20, both));
    glUseProgramStages(pipeline, GL_VERTEX_SHADER_BIT, both);
    glValidateProgramPipeline(pipeline);
    EXPECT(!pipeline_integer(pipeline, GL_VALIDATE_STATUS) && pipeline_integer(pipeline, GL_INFO_LOG_LENGTH) > 0);
    EXPECT_ERROR(GL_INVALID_OPERATION, glDrawArrays(GL_POINTS, 0, 1));
    glUseProgramStages(pipeline, GL_ALL_SHADER_BITS, both);
    glValidateProgramPipeline(pipeline);
    EXPECT(pipeline_integer(pipeline, GL_VALIDATE_STATUS) && fill() == RED);
}

TEST(only_a_linked_program_says_that_it_is_separable) {
    GLuint program = glCreateProgram();
    attach_450(program, GL_VERTEX_SHADER, "void main() {}");
    glProgramParameteri(program, GL_PROGRAM_SEPARABLE, GL_TRUE);
    EXPECT_EQUAL(program_integer(program, GL_PROGRAM_SEPARABLE), GL_FALSE);
    glLinkProgram(program);
    EXPECT_EQUAL(program_integer(program, GL_PROGRAM_SEPARABLE), GL_TRUE);
    glProgramParameteri(program, GL_PROGRAM_SEPARABLE, GL_FALSE);
    EXPECT_EQUAL(program_integer(program, GL_PROGRAM_SEPARABLE), GL_FALSE);
}

TEST(a_new_stage_leaves_the_subroutines_of_the_others) {
    GLuint pipeline = use_pipeline("#version 450\nsubroutine vec4 S(); subroutine uniform S s; out vec4 c;\n"
                                   "layout(index = 0) subroutine(S) vec4 red() { return vec4(1, 0, 0, 1); }\n"
                                   "layout(index = 1) subroutine(S) vec4 green() { return vec4(0, 1, 0, 1); }\n"
                                   "void main() { c = s(); }");
    EXPECT_EQUAL(fill(), RED);
    glUniformSubroutinesuiv(GL_FRAGMENT_SHADER, 1, LIST(GLuint, 1));
    glUseProgramStages(pipeline, GL_VERTEX_SHADER_BIT, new_separable(GL_VERTEX_SHADER, VERTEX));
    EXPECT_EQUAL(fill(), GREEN);
}
