// The scenes: their textures, their geometry and their draws.
#include "stage.h"

#include <math.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAP_WIDTH = 256, IMAGE_SIDE = 512, VOLUME_SIDE = 64, LAYERS = 4, COLUMNS = 40, ROWS = 25 };
enum { FIELD_SIDE = 12, PATCH_CORNERS = 4 * FIELD_SIDE * FIELD_SIDE };
// These agree with the shaders.
enum { ITEMS = 1 << 20, RUN = 256, MATRIX_SIDE = 256, TILE = 16, FILTER_TILE = 8, LEVELS = 256 };

// Every run of MAP_WIDTH texels in this is a colour map.
static GLubyte ramp[COLUMNS * ROWS + CYCLE * MAP_WIDTH][4];
static int index_count, sprite_count;

static GLuint bind_new_texture(Unit unit, GLenum target, GLenum minification, GLenum wrap) {
    GLuint texture;
    gl.GenTextures(1, &texture);
    gl.ActiveTexture(GL_TEXTURE0 + unit);
    gl.BindTexture(target, texture);
    gl.TexParameteri(target, GL_TEXTURE_MIN_FILTER, minification);
    gl.TexParameteri(target, GL_TEXTURE_WRAP_S, wrap);
    gl.TexParameteri(target, GL_TEXTURE_WRAP_T, wrap);
    gl.TexParameteri(target, GL_TEXTURE_WRAP_R, wrap);
    return texture;
}

// Call this last, since updates go to the active unit.
static void make_colour_map(void) {
    for (size_t i = 0; i < sizeof ramp / sizeof *ramp; i++) {
        for (int channel = 0; channel < 3; channel++) ramp[i][channel] = 128 + 120 * sinf(i * 0.02f + 2 * channel);
        ramp[i][3] = i % MAP_WIDTH;
    }
    bind_new_texture(COLOUR_MAP, GL_TEXTURE_1D, GL_LINEAR, GL_CLAMP_TO_EDGE);
    gl.TexImage1D(GL_TEXTURE_1D, 0, GL_RGBA8, MAP_WIDTH, 0, GL_RGBA, GL_UNSIGNED_BYTE, ramp);
}

static void update_colour_map(int start) {
    gl.TexSubImage1D(GL_TEXTURE_1D, 0, 0, MAP_WIDTH, GL_RGBA, GL_UNSIGNED_BYTE, ramp[start]);
}

static GLuint make_image(GLenum format, GLenum minification) {
    static GLubyte texels[IMAGE_SIDE][IMAGE_SIDE][4];
    const float step = 2 * M_PI / IMAGE_SIDE;
    for (int y = 0; y < IMAGE_SIDE; y++)
        for (int x = 0; x < IMAGE_SIDE; x++)
            for (int channel = 0; channel < 4; channel++)
                texels[y][x][channel] = 128 + 120 * sinf(x * step * (2 + channel)) * cosf(y * step * (5 - channel));
    GLuint texture = bind_new_texture(IMAGE, GL_TEXTURE_2D, minification, GL_REPEAT);
    gl.TexImage2D(GL_TEXTURE_2D, 0, format, IMAGE_SIDE, IMAGE_SIDE, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    if (minification == GL_LINEAR_MIPMAP_LINEAR) gl.GenerateMipmap(GL_TEXTURE_2D);
    return texture;
}

// A lumpy ball.
static void make_volume(void) {
    static GLubyte texels[VOLUME_SIDE][VOLUME_SIDE][VOLUME_SIDE];
    for (int k = 0; k < VOLUME_SIDE; k++)
        for (int j = 0; j < VOLUME_SIDE; j++)
            for (int i = 0; i < VOLUME_SIDE; i++) {
                float x = 2.0f * i / VOLUME_SIDE - 1, y = 2.0f * j / VOLUME_SIDE - 1, z = 2.0f * k / VOLUME_SIDE - 1;
                float lumps = 0.6f + 0.4f * sinf(7 * x) * sinf(6 * y) * sinf(5 * z);
                texels[k][j][i] = 255 * lumps * fmaxf(0, 1 - (x * x + y * y + z * z));
            }
    bind_new_texture(VOLUME, GL_TEXTURE_3D, GL_LINEAR, GL_CLAMP_TO_EDGE);
    gl.TexImage3D(GL_TEXTURE_3D, 0, GL_R8, VOLUME_SIDE, VOLUME_SIDE, VOLUME_SIDE, 0, GL_RED, GL_UNSIGNED_BYTE, texels);
}

static GLuint bind_new_buffer(GLenum target, size_t bytes, const void *contents) {
    GLuint buffer;
    gl.GenBuffers(1, &buffer);
    gl.BindBuffer(target, buffer);
    gl.BufferData(target, bytes, contents, GL_STATIC_DRAW);
    return buffer;
}

static void point_attribute(GLuint location, int size, size_t stride, size_t offset) {
    gl.VertexAttribPointer(location, size, GL_FLOAT, GL_FALSE, stride, (void *)offset);
    gl.EnableVertexAttribArray(location);
}

static void make_square(void) {
    static const float corners[][2] = {{-1, -1}, {1, -1}, {-1, 1}, {1, 1}};
    bind_new_buffer(GL_ARRAY_BUFFER, sizeof corners, corners);
    point_attribute(0, 2, 0, 0);
}

// Each of its `around` by `across` cells is two triangles.
static void make_torus(int around, int across) {
    typedef struct {
        float position[3], normal[3], coordinates[2];
    } Vertex;
    size_t vertex_count = (around + 1) * (across + 1);
    Vertex *vertices = calloc(vertex_count, sizeof *vertices);
    GLuint *indices = calloc(6 * around * across, sizeof *indices);
    for (int i = 0, at = 0; i <= around; i++)
        for (int j = 0; j <= across; j++, at++) {
            float s = (float)i / around, t = (float)j / across, u = 2 * M_PI * s, v = 2 * M_PI * t;
            float radius = 0.7f + 0.3f * cosf(v);
            vertices[at] = (Vertex){{radius * cosf(u), radius * sinf(u), 0.3f * sinf(v)},
                                    {cosf(v) * cosf(u), cosf(v) * sinf(u), sinf(v)},
                                    {s, t}};
            if (i == around || j == across) continue;
            GLuint next = at + across + 1, cell[] = {at, next, at + 1, at + 1, next, next + 1};
            memcpy(indices + index_count, cell, sizeof cell);
            index_count += 6;
        }
    bind_new_buffer(GL_ARRAY_BUFFER, vertex_count * sizeof *vertices, vertices);
    bind_new_buffer(GL_ELEMENT_ARRAY_BUFFER, index_count * sizeof *indices, indices);
    point_attribute(0, 3, sizeof(Vertex), offsetof(Vertex, position));
    point_attribute(1, 3, sizeof(Vertex), offsetof(Vertex, normal));
    point_attribute(2, 2, sizeof(Vertex), offsetof(Vertex, coordinates));
    gl.Enable(GL_DEPTH_TEST);
    gl.Enable(GL_CULL_FACE);
    free(vertices);
    free(indices);
}

static void blend(void) {
    gl.Enable(GL_BLEND);
    gl.BlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
}

static void prepare_field(void) {
    make_square();
    make_image(GL_R32F, GL_LINEAR);
    make_colour_map();
}

static void prepare_volume(void) {
    make_square();
    make_volume();
    make_colour_map();
}

static void prepare_image(void) {
    make_square();
    make_image(GL_RGBA8, GL_LINEAR);
}

static void prepare_fine_torus(void) {
    make_torus(stage.width, stage.width / 4);
}

static void prepare_material(void) {
    make_torus(stage.width / 16 + 5, stage.width / 32 + 4);
    make_image(GL_RGBA8, GL_LINEAR_MIPMAP_LINEAR);
    make_colour_map();
}

static void prepare_sprites(void) {
    make_square();
    make_image(GL_RGBA8, GL_LINEAR_MIPMAP_LINEAR);
    sprite_count = stage.width * stage.width / 100 + 8;
    float(*sprites)[4] = calloc(sprite_count, sizeof *sprites);
    for (int i = 0; i < sprite_count; i++) {
        for (int part = 0; part < 4; part++) sprites[i][part] = drand48();
        sprites[i][2] = (8 + 16 * sprites[i][2]) / stage.width; // its width, from 8 to 24 pixels
    }
    bind_new_buffer(GL_ARRAY_BUFFER, sprite_count * sizeof *sprites, sprites);
    point_attribute(1, 4, 0, 0);
    gl.VertexAttribDivisor(1, 1);
    blend();
    free(sprites);
}

static void prepare_layers(void) {
    make_square();
    gl.Enable(GL_DEPTH_TEST);
    blend();
}

typedef struct {
    float x, y, value;
} TileCorner;

static void make_tiles(void) {
    static TileCorner corners[COLUMNS * ROWS][4];
    for (int tile = 0; tile < COLUMNS * ROWS; tile++)
        for (int corner = 0; corner < 4; corner++) {
            int right = corner % 2, up = corner / 2;
            corners[tile][corner] = (TileCorner){2.0f * (tile % COLUMNS + right) / COLUMNS - 1,
                                                 2.0f * (tile / COLUMNS + up) / ROWS - 1, (right + up) / 2.0f};
        }
    bind_new_buffer(GL_ARRAY_BUFFER, sizeof corners, corners);
    make_colour_map();
}

static void prepare_tiles(void) {
    make_tiles();
    point_attribute(0, 3, 0, 0);
}

static void prepare_fixed_tiles(void) {
    make_tiles();
    gl.VertexPointer(2, GL_FLOAT, sizeof(TileCorner), NULL);
    gl.TexCoordPointer(1, GL_FLOAT, sizeof(TileCorner), (void *)offsetof(TileCorner, value));
    gl.EnableClientState(GL_VERTEX_ARRAY);
    gl.EnableClientState(GL_TEXTURE_COORD_ARRAY);
    gl.Enable(GL_TEXTURE_1D);
}

static void prepare_terrain(void) {
    static float corners[PATCH_CORNERS][2];
    for (int i = 0; i < PATCH_CORNERS; i++) {
        corners[i][0] = (float)(i / 4 % FIELD_SIDE + i % 2) / FIELD_SIDE;
        corners[i][1] = (float)(i / 4 / FIELD_SIDE + i / 2 % 2) / FIELD_SIDE;
    }
    bind_new_buffer(GL_ARRAY_BUFFER, sizeof corners, corners);
    point_attribute(0, 2, 0, 0);
    make_image(GL_R32F, GL_LINEAR);
    make_colour_map();
    gl.PatchParameteri(GL_PATCH_VERTICES, 4);
    gl.Enable(GL_DEPTH_TEST);
}

// A kernel reads two buffers of waves, and writes a third.
static void make_storage(size_t floats_read, size_t floats_written) {
    make_square();
    float *numbers = calloc(floats_read, sizeof *numbers);
    for (GLuint binding = 1; binding <= 2; binding++) {
        for (size_t i = 0; i < floats_read; i++) numbers[i] = 0.5 + 0.5 * sin(i * 0.0243 * binding) * cos(i * 1e-4);
        GLuint buffer = bind_new_buffer(GL_SHADER_STORAGE_BUFFER, floats_read * sizeof *numbers, numbers);
        gl.BindBufferBase(GL_SHADER_STORAGE_BUFFER, binding, buffer);
    }
    GLuint results = bind_new_buffer(GL_SHADER_STORAGE_BUFFER, floats_written * sizeof *numbers, NULL);
    gl.BindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, results);
    free(numbers);
}

static void prepare_stream(void) {
    make_storage(4 * ITEMS, 4 * ITEMS);
}

static void prepare_product(void) {
    make_storage(MATRIX_SIDE * MATRIX_SIDE, MATRIX_SIDE * MATRIX_SIDE);
}

static void prepare_reduction(void) {
    make_storage(ITEMS, ITEMS / RUN);
}

static void prepare_filter(void) {
    make_square();
    gl.BindImageTexture(1, make_image(GL_RGBA8, GL_LINEAR), 0, GL_FALSE, 0, GL_READ_ONLY, GL_RGBA8);
    GLuint filtered = bind_new_texture(IMAGE, GL_TEXTURE_2D, GL_LINEAR, GL_REPEAT);
    gl.TexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, IMAGE_SIDE, IMAGE_SIDE);
    gl.BindImageTexture(0, filtered, 0, GL_FALSE, 0, GL_READ_WRITE, GL_RGBA8);
}

static void prepare_histogram(void) {
    prepare_image();
    GLuint counts = bind_new_buffer(GL_SHADER_STORAGE_BUFFER, LEVELS * sizeof(GLuint), NULL);
    gl.BindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, counts);
}

static void dispatch_items(void) {
    gl.DispatchCompute(ITEMS / RUN, 1, 1);
}

static void dispatch_product(void) {
    gl.DispatchCompute(MATRIX_SIDE / TILE, MATRIX_SIDE / TILE, 1);
}

static void dispatch_filter(void) {
    gl.DispatchCompute(IMAGE_SIDE / FILTER_TILE, IMAGE_SIDE / FILTER_TILE, 1);
}

static void dispatch_histogram(void) {
    gl.ClearBufferData(GL_SHADER_STORAGE_BUFFER, GL_R32UI, GL_RED_INTEGER, GL_UNSIGNED_INT, NULL);
    gl.DispatchCompute(IMAGE_SIDE / TILE, IMAGE_SIDE / TILE, 1);
}

static void draw_patches(void) {
    gl.DrawArrays(GL_PATCHES, 0, PATCH_CORNERS);
}

static void draw_square(void) {
    gl.DrawArrays(GL_TRIANGLE_STRIP, 0, 4);
}

static void draw_recoloured_square(void) {
    update_colour_map(40 * stage.frame);
    draw_square();
}

static void draw_torus(void) {
    gl.DrawElements(GL_TRIANGLES, index_count, GL_UNSIGNED_INT, NULL);
}

static void draw_sprites(void) {
    gl.DrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, sprite_count);
}

static void draw_layers(void) {
    gl.DrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, LAYERS);
}

static void draw_tiles(void) {
    for (int tile = 0; tile < COLUMNS * ROWS; tile++) gl.DrawArrays(GL_TRIANGLE_STRIP, 4 * tile, 4);
}

static void draw_recoloured_tiles(void) {
    for (int tile = 0; tile < COLUMNS * ROWS; tile++) {
        update_colour_map(tile + stage.frame);
        gl.DrawArrays(GL_TRIANGLE_STRIP, 4 * tile, 4);
    }
}

#define SHADERS_OF(first, last) .files = {.vertex = first ".vert", .fragment = last ".frag"}
#define KERNEL(name, shown_by) .kernel = name ".comp", SHADERS_OF("square", shown_by), .draw = draw_square
#define LAYERED SHADERS_OF("layers", "colour"), .prepare = prepare_layers, .draw = draw_layers

static const Scene scenes[] = {
    {"colour-map", SHADERS_OF("square", "field"), .prepare = prepare_field, .draw = draw_recoloured_square},
    {"volume", SHADERS_OF("square", "volume"), .prepare = prepare_volume, .draw = draw_square},
    {"loops", SHADERS_OF("square", "julia"), .prepare = prepare_image, .draw = draw_square},
    {"taps", SHADERS_OF("square", "blur"), .prepare = prepare_image, .draw = draw_square},
    {"triangles", SHADERS_OF("lit", "colour"), .prepare = prepare_fine_torus, .draw = draw_torus},
    {"sprites", SHADERS_OF("sprite", "sprite"), .prepare = prepare_sprites, .draw = draw_sprites},
    {"material", SHADERS_OF("material", "material"), .prepare = prepare_material, .draw = draw_torus},
    {"terrain",
     {.vertex = "terrain.vert", .control = "terrain.tesc", .evaluation = "terrain.tese", .fragment = "colour.frag"},
     .prepare = prepare_terrain,
     .draw = draw_patches},
    {"stream", KERNEL("stream", "numbers"), .prepare = prepare_stream, .dispatch = dispatch_items},
    {"product", KERNEL("product", "numbers"), .prepare = prepare_product, .dispatch = dispatch_product},
    {"reduction", KERNEL("reduce", "numbers"), .prepare = prepare_reduction, .dispatch = dispatch_items},
    {"filter", KERNEL("edges", "filtered"), .prepare = prepare_filter, .dispatch = dispatch_filter},
    {"histogram", KERNEL("histogram", "bars"), .prepare = prepare_histogram, .dispatch = dispatch_histogram},
    {"target-rgba8", LAYERED},
    {"target-srgb", LAYERED, .format = GL_SRGB8_ALPHA8},
    {"target-rgba16", LAYERED, .format = GL_RGBA16},
    {"target-rgba16f", LAYERED, .format = GL_RGBA16F},
    {"target-rgba32f", LAYERED, .format = GL_RGBA32F},
    {"target-4-samples", LAYERED, .samples = 4},
    {"draws", SHADERS_OF("tile", "tile"), .prepare = prepare_tiles, .draw = draw_tiles},
    {"draws-updated", SHADERS_OF("tile", "tile"), .prepare = prepare_tiles, .draw = draw_recoloured_tiles},
    {"fixed-draws", .prepare = prepare_fixed_tiles, .draw = draw_tiles},
    {"fixed-draws-updated", .prepare = prepare_fixed_tiles, .draw = draw_recoloured_tiles},
    {0},
};

const Scene *find_scene(const char *name) {
    for (const Scene *scene = scenes; scene->name; scene++)
        if (!strcmp(scene->name, name)) return scene;
    fprintf(stderr, "No scene is called %s. There are:\n", name);
    for (const Scene *scene = scenes; scene->name; scene++) fprintf(stderr, "  %s\n", scene->name);
    exit(2);
}
