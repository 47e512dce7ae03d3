// Textures whose texels are the bytes of a buffer.
#include "../support/shaders.h"

static const char VERTEX[] = "#version 150 compatibility\nvoid main() { gl_Position = gl_Vertex; }";
static const char FETCH[] = "#version 150\nuniform samplerBuffer texels; uniform int at; out vec4 colour;\n"
                            "void main() { colour = texelFetch(texels, at); }";

static GLuint new_buffer_texture(GLenum format, size_t bytes, const void *data) {
    GLuint buffer, texture;
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_TEXTURE_BUFFER, buffer);
    glBufferData(GL_TEXTURE_BUFFER, bytes, data, GL_STATIC_DRAW);
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_BUFFER, texture);
    glTexBuffer(GL_TEXTURE_BUFFER, format, buffer);
    EXPECT_NO_ERROR();
    return buffer;
}

static GLint property(GLenum name) {
    GLint value = -1;
    glGetTexLevelParameteriv(GL_TEXTURE_BUFFER, 0, name, &value);
    return value;
}

static uint32_t fetch(int at) {
    glUniform1i(uniform("at"), at);
    return fill();
}

TEST(a_buffer_texture_follows_its_buffer_and_outlives_its_name) {
    use_context(3, 3, 0, NULL);
    GLuint buffer = new_buffer_texture(GL_RGBA8, 8, to_bytes(COLORS(RED, GREEN)));
    use_program(VERTEX, FETCH);
    EXPECT_EQUAL(fetch(1), GREEN);
    glBufferData(GL_TEXTURE_BUFFER, 14, to_bytes(COLORS(RED, WHITE, BLUE, WHITE)), GL_STATIC_DRAW);
    glDeleteBuffers(1, &buffer);
    EXPECT_EQUAL(property(GL_TEXTURE_WIDTH), 3);
    EXPECT_EQUAL(fetch(2), BLUE);
    EXPECT_EQUAL(fetch(3), 0);
    EXPECT_EQUAL(fetch(-1), 0);
}

TEST(packing_into_a_buffer_comes_after_the_draws_that_sample_it) {
    use_context(3, 3, 0, NULL);
    static const GLubyte zeros[128];
    GLuint buffer = new_buffer_texture(GL_RGBA8, sizeof zeros, zeros);
    use_program(VERTEX, FETCH);
    glRectf(-1, -1, 1, 1);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, buffer);
    glGetPolygonStipple(NULL);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    EXPECT_EQUAL(pixel_at(0, 0), 0);
    EXPECT_EQUAL(fetch(0), WHITE);
}

TEST(a_buffer_texture_reports_its_buffer_and_format) {
    use_context(3, 3, STRANDGL_CORE_PROFILE, NULL);
    EXPECT_EQUAL(property(GL_TEXTURE_INTERNAL_FORMAT), GL_R8);
    GLuint buffer = new_buffer_texture(GL_RG16I, 22, NULL);
    EXPECT_EQUAL(property(GL_TEXTURE_BUFFER_DATA_STORE_BINDING), buffer);
    EXPECT_EQUAL(property(GL_TEXTURE_WIDTH), 5);
    EXPECT_EQUAL(property(GL_TEXTURE_GREEN_SIZE), 16);
    EXPECT_EQUAL(property(GL_TEXTURE_GREEN_TYPE), GL_INT);
    glTexBuffer(GL_TEXTURE_BUFFER, GL_R32F, 0);
    EXPECT_EQUAL(property(GL_TEXTURE_BUFFER_DATA_STORE_BINDING), 0);
    EXPECT_EQUAL(property(GL_TEXTURE_INTERNAL_FORMAT), GL_R32F);
    EXPECT_EQUAL(property(GL_TEXTURE_WIDTH), 0);
}

static int accepted_formats(void) {
    int count = 0;
    for (GLenum format = 0; format < 0x10000; format++) {
        glTexBuffer(GL_TEXTURE_BUFFER, format, 0);
        count += glGetError() == GL_NO_ERROR;
    }
    return count;
}

// Ten kinds of number, for three base formats in OpenGL and for four more in the extension. RGB has three.
TEST(buffer_textures_have_the_listed_formats_and_no_others) {
    use_context(3, 3, STRANDGL_CORE_PROFILE | STRANDGL_ALL_EXTENSIONS, NULL);
    EXPECT_EQUAL(accepted_formats(), 33);
    use_context(3, 3, 0, NULL);
    EXPECT_EQUAL(accepted_formats(), 30);
    use_context(3, 3, STRANDGL_ALL_EXTENSIONS, NULL);
    EXPECT_EQUAL(accepted_formats(), 73);
}

TEST(a_buffer_texture_has_no_image_and_no_parameters) {
    GLuint buffer = new_buffer_texture(GL_RGBA8, 16, NULL), texture = integer(GL_TEXTURE_BINDING_BUFFER), framebuffer;
    GLubyte room[16];
    EXPECT_ERROR(GL_INVALID_ENUM, glTexBuffer(GL_TEXTURE_1D, GL_RGBA8, buffer));
    EXPECT_ERROR(GL_INVALID_OPERATION, glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA8, buffer + 1));
    EXPECT_ERROR(GL_INVALID_ENUM, glTexImage1D(GL_TEXTURE_BUFFER, 0, GL_RGBA8, 1, 0, PIXELS(RED)));
    EXPECT_ERROR(GL_INVALID_ENUM, glTexSubImage1D(GL_TEXTURE_BUFFER, 0, 0, 1, PIXELS(RED)));
    EXPECT_ERROR(GL_INVALID_ENUM, glTextureSubImage1D(texture, 0, 0, 1, PIXELS(RED)));
    EXPECT_ERROR(GL_INVALID_ENUM, glCopyTexSubImage1D(GL_TEXTURE_BUFFER, 0, 0, 0, 0, 1));
    EXPECT_ERROR(GL_INVALID_ENUM, glTexStorage1D(GL_TEXTURE_BUFFER, 1, GL_RGBA8, 1));
    EXPECT_ERROR(GL_INVALID_ENUM, glGetTexImage(GL_TEXTURE_BUFFER, 0, RGBA_BYTES, room));
    EXPECT_ERROR(GL_INVALID_ENUM, glTexParameteri(GL_TEXTURE_BUFFER, GL_TEXTURE_MIN_FILTER, GL_NEAREST));
    EXPECT_ERROR(GL_INVALID_ENUM, glGenerateMipmap(GL_TEXTURE_BUFFER));
    EXPECT_ERROR(GL_INVALID_OPERATION, glClearTexImage(texture, 0, PIXELS(RED)));
    glCreateFramebuffers(1, &framebuffer);
    EXPECT_ERROR(GL_INVALID_OPERATION, glNamedFramebufferTexture(framebuffer, GL_COLOR_ATTACHMENT0, texture, 0));
}

TEST(a_buffer_texture_may_show_a_range_of_its_buffer) {
    use_context(4, 3, 0, NULL);
    GLuint buffer = new_buffer_texture(GL_RGB32F, 48, (GLfloat[12]){[4] = 1, [8] = 1, [10] = 1});
    use_program(VERTEX, FETCH);
    glTexBufferRange(GL_TEXTURE_BUFFER, GL_RGB32F, buffer, 16, 28);
    EXPECT_ERROR(GL_INVALID_VALUE, glTexBufferRange(GL_TEXTURE_BUFFER, GL_R8, buffer, 4, 4));
    EXPECT_ERROR(GL_INVALID_VALUE, glTexBufferRange(GL_TEXTURE_BUFFER, GL_R8, buffer, 16, 33));
    EXPECT_ERROR(GL_INVALID_VALUE, glTexBufferRange(GL_TEXTURE_BUFFER, GL_R8, buffer, 0, 0));
    EXPECT_EQUAL(property(GL_TEXTURE_BUFFER_OFFSET), 16);
    EXPECT_EQUAL(property(GL_TEXTURE_BUFFER_SIZE), 28);
    EXPECT_EQUAL(property(GL_TEXTURE_WIDTH), 2);
    EXPECT_EQUAL(fetch(0), RED);
    EXPECT_EQUAL(fetch(1), GREEN);
    EXPECT_EQUAL(fetch(2), BLACK);
}
