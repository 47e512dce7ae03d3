// Linking heap.c puts its allocator entry points in front of the C library's, for shared libraries too.
#pragma once

// The program defines this. It hears 1 for each block allocated and -1 for each block freed.
void heap_changed(int blocks);
