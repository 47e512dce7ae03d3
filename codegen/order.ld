/* The kernel maps in the neighbours of each page that runs, so code that many programs never reach costs memory unless
   it lies apart. The patterns are parts of the names of functions. */
SECTIONS {
    .text.ordered : {
        *(.text.*draw* .text.*shader* .text.*glsl* .text.*fearless_simd* .text.*iced_x86*)
        *(.text.*kernel* .text.*compression* .text.*imaging* .text.*x11* .text.*glx* .text.*egl*)
        *(.text.*backtrace* .text.*gimli* .text.*addr2line* .text.*demangle*)
        *(SORT_BY_NAME(.text.*))
    }
} INSERT BEFORE .plt;
