// What glGetInternalformativ says of formats.
#include "../support/strips.h"

enum { UNTOUCHED = -7 };

static GLint64 ask(GLenum target, GLenum format, GLenum name) {
    GLint64 answer = UNTOUCHED;
    EXPECT_ERROR(GL_NO_ERROR, glGetInternalformati64v(target, format, name, 1, &answer));
    return answer;
}

TEST(format_queries_describe_what_a_target_can_hold) {
    use_context(4, 3, 0, NULL);
    EXPECT_EQUAL(ask(GL_RENDERBUFFER, GL_RGBA8, GL_SAMPLES), 4);
    EXPECT_EQUAL(ask(GL_TEXTURE_2D, GL_RGBA8, GL_SAMPLES), UNTOUCHED);
    EXPECT_EQUAL(ask(GL_TEXTURE_1D, GL_RGB565, GL_INTERNALFORMAT_GREEN_SIZE), 6);
    EXPECT_EQUAL(ask(GL_TEXTURE_1D, GL_RG16F, GL_TEXTURE_IMAGE_TYPE), GL_HALF_FLOAT);
    EXPECT_EQUAL(ask(GL_TEXTURE_1D, GL_RGB9_E5, GL_VIEW_COMPATIBILITY_CLASS), GL_VIEW_CLASS_32_BITS);
    EXPECT_EQUAL(ask(GL_TEXTURE_1D, GL_RGB9_E5, GL_FRAMEBUFFER_RENDERABLE), GL_NONE);
    EXPECT_EQUAL(ask(GL_TEXTURE_BUFFER, GL_R32I, GL_SHADER_IMAGE_ATOMIC), GL_FULL_SUPPORT);
    EXPECT_EQUAL(ask(GL_TEXTURE_2D, GL_COMPRESSED_R11_EAC, GL_TEXTURE_COMPRESSED_BLOCK_SIZE), 8);
    EXPECT_EQUAL(ask(GL_TEXTURE_2D_ARRAY, GL_R8, GL_MAX_COMBINED_DIMENSIONS), 1ll << 39);
}

TEST(format_queries_deny_what_cannot_be_made) {
    use_context(4, 3, 0, NULL);
    EXPECT_EQUAL(ask(GL_TEXTURE_1D, GL_COMPRESSED_R11_EAC, GL_INTERNALFORMAT_SUPPORTED), GL_FALSE);
    EXPECT_EQUAL(ask(GL_TEXTURE_3D, GL_DEPTH_COMPONENT16, GL_MAX_WIDTH), 0);
    EXPECT_EQUAL(ask(GL_TEXTURE_2D, GL_LINE, GL_INTERNALFORMAT_PREFERRED), GL_NONE);
    GLint answer;
    EXPECT_ERROR(GL_INVALID_ENUM, glGetInternalformativ(GL_TEXTURE_2D, GL_LINE, GL_LINE, 1, &answer));
    EXPECT_ERROR(GL_INVALID_ENUM, glGetInternalformativ(GL_PROXY_TEXTURE_2D, GL_R8, GL_MIPMAP, 1, &answer));
    EXPECT_ERROR(GL_INVALID_VALUE, glGetInternalformativ(GL_TEXTURE_2D, GL_R8, GL_MIPMAP, -1, &answer));
}

TEST(opengl_4_2_asks_only_about_samples) {
    use_context(4, 2, 0, NULL);
    GLint answer = 0;
    EXPECT_ERROR(GL_INVALID_ENUM, glGetInternalformativ(GL_TEXTURE_2D, GL_R8, GL_SAMPLES, 1, &answer));
    EXPECT_ERROR(GL_INVALID_ENUM, glGetInternalformativ(GL_RENDERBUFFER, GL_R8, GL_MIPMAP, 1, &answer));
    EXPECT_ERROR(GL_NO_ERROR, glGetInternalformativ(GL_RENDERBUFFER, GL_R8, GL_NUM_SAMPLE_COUNTS, 1, &answer));
    EXPECT_EQUAL(answer, 1);
}
