# `make help` lists the targets. Everything made goes under build/, apart from cargo's own target directory.

PREFIX ?= /usr/local
PROFILE ?= release
CARGO ?= cargo
CARGO_TARGET_DIR ?= target
CFLAGS ?= -O2 -g
NEED_PACKAGES ?= packaging/need-packages

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml | head -n 1)
ALIASES := $(shell cat src/host/names.txt)
LINKABLE := libGL.so.1 $(filter-out libGLX.so.0,$(ALIASES))
SOURCES := Cargo.toml Cargo.lock build.rs cbindgen.toml codegen src
LIBRARY := build/lib/libGL.so.1
VENDORS := libGLX_strandgl.so.0 libEGL_strandgl.so.0
BUILT_VENDORS := $(addprefix build/glvnd/,$(VENDORS))
CHECKED := build/checked/libGL.so.1
COMPILE = mkdir -p $(@D) && $(CC) -std=gnu11 -Wall -Wextra -Werror -Iinclude $(CFLAGS) -o $@ $(filter %.c,$^)
COMPILE_VENDOR = $(COMPILE) -shared -fPIC -Wl,-soname,$(@F) -DMAIN=__$(if $(findstring GLX,$(@F)),glx,egl)_Main -ldl
PYTHON := build/venv/bin/python

.PHONY: all help demo test test-c fuzz fuzz-compiler fuzz-programs conformance bench generated lint clean FORCE
.DELETE_ON_ERROR:

all: $(LIBRARY) build/bin/strandgl-run $(BUILT_VENDORS) ## Build the library into build/lib (PROFILE=quick rebuilds faster)

help: ## List these targets
	@sed -n 's/^\([a-z-]*\):.*## \(.*\)/make \1\t\2/p' $(MAKEFILE_LIST) | expand -t 20

# $(call place,FILE,DIRECTORY) puts the library there under all its names. `install` replaces the file rather than
# writing into it, so programs that have it loaded keep running. packaging/strandgl-run says what linkable/ is for.
define place
	@mkdir -p "$2/linkable"
	@cmp -s "$1" "$2/libGL.so.1" || install "$1" "$2/libGL.so.1"
	@for name in $(ALIASES); do [ -L "$2/$$name" ] || ln -s libGL.so.1 "$2/$$name"; done
	@for name in $(LINKABLE); do [ -L "$2/linkable/$$name" ] || ln -s ../libGL.so.1 "$2/linkable/$$name"; done
endef

$(LIBRARY): FORCE
	$(CARGO) build --profile $(PROFILE)
	$(call place,$(CARGO_TARGET_DIR)/$(PROFILE:dev=debug)/libstrandgl.so,$(@D))
	@touch build/built

build/bin/strandgl-run: packaging/strandgl-run Cargo.toml
	@$(call fill_in,strandgl-run,$@) && chmod 755 $@

$(BUILT_VENDORS): packaging/glvnd/vendor.c
	$(COMPILE_VENDOR)

# The same library with overflow checks, debug assertions and the panic hook, which `cargo test` builds anyway.
$(CHECKED): FORCE
	$(CARGO) build --features inject-panic
	$(call place,$(CARGO_TARGET_DIR)/debug/libstrandgl.so,$(@D))

build/colour_map: examples/colour_map.c examples/picture.h include/strandgl.h | $(LIBRARY)
	$(COMPILE) -Lbuild/lib -lstrandgl -Wl,-rpath,'$$ORIGIN/lib' -lm

demo: all build/colour_map ## Update a colour map through the three calls, and show it
	@build/colour_map build/colour_map.png

# Tests

SUPPORT := $(wildcard tests-c/support/*.h) include/strandgl.h tests-c/support/check.c
LINKED_SUPPORT := $(SUPPORT) tests-c/support/formats.c tests-c/support/strips.c tests-c/support/shaders.c
C_TESTS := $(addprefix build/tests/,linked guard_pages memory panic dlopen preload)

build/tests/linked: $(wildcard tests-c/linked/*.c)
build/tests/memory: tests-c/generated_code.c
build/tests/guard_pages build/tests/memory build/tests/panic: build/tests/%: tests-c/%.c
build/tests/linked build/tests/guard_pages build/tests/memory build/tests/panic: $(LINKED_SUPPORT) | $(LIBRARY)
	$(COMPILE) -Lbuild/lib -lstrandgl -lm -pthread

build/tests/dlopen: tests-c/dlopen.c $(SUPPORT)
	$(COMPILE) -ldl -pthread

build/tests/stand_in/libGL.so.1: tests-c/stand_in.c tests-c/support/round_trip.h
	$(COMPILE) -shared -fPIC -Wl,-soname,libGL.so.1

build/tests/preload: tests-c/preload.c $(SUPPORT) build/tests/stand_in/libGL.so.1
	$(COMPILE) build/tests/stand_in/libGL.so.1 -Wl,-rpath,'$$ORIGIN/stand_in' -ldl -pthread

test-c: all $(C_TESTS) ## Run the C tests of the release build
	LD_LIBRARY_PATH=build/lib build/tests/linked
	LD_LIBRARY_PATH=build/lib build/tests/dlopen
	LD_PRELOAD=$(LIBRARY) build/tests/preload
	LD_LIBRARY_PATH=build/lib build/tests/guard_pages
	LD_LIBRARY_PATH=build/lib build/tests/memory

test: test-c $(CHECKED) ## Run the C and Rust tests
	LD_LIBRARY_PATH=$(dir $(CHECKED)) build/tests/panic
	LD_LIBRARY_PATH=$(dir $(CHECKED)) build/tests/linked
	$(CARGO) test --features inject-panic

build/fuzz/table.c: tests-c/fuzz/table.py include/strandgl.h
	@$(NEED_PACKAGES) python3 khronos-api
	mkdir -p $(@D) && python3 $^ /usr/share/khronos-api/gl.xml > $@

build/fuzz/fuzz: build/fuzz/table.c $(wildcard tests-c/fuzz/*.[ch] tests-c/support/formats.* tests-c/support/heap.*) | $(CHECKED)
	$(COMPILE) -Itests-c/fuzz -Lbuild/checked -lstrandgl -Wl,-rpath,'$$ORIGIN/../checked' -lm

fuzz: $(CHECKED) build/fuzz/fuzz ## Make hostile calls for thirty minutes (ARGS=--help)
	build/fuzz/fuzz $(ARGS)

fuzz-compiler: ## Feed the GLSL compiler hostile text for thirty minutes (ARGS=--help)
	@$(NEED_PACKAGES) g++
	fuzz/run $(ARGS)

# Checks against other software

build/venv/ready: conformance/requirements.txt conformance/requirements-alone.txt
	@$(NEED_PACKAGES) python3-venv
	@echo "Installing into build/venv:" $$(grep -hv '^#' $^)
	@python3 -m venv build/venv && $(PYTHON) -m pip install --quiet --no-compile --requirement $<
	@$(PYTHON) -m pip install --quiet --no-compile --no-deps --requirement $(word 2,$^) && touch $@

conformance: all $(C_TESTS) build/venv/ready ## Check against Mesa, piglit and real programs (ARGS=--help)
	@$(NEED_PACKAGES) $$(grep -v '^#' conformance/packages.txt)
	$(PYTHON) -m conformance $(ARGS)

fuzz-programs: all build/venv/ready ## Compare generated shaders with llvmpipe for thirty minutes (ARGS=--help)
	@$(NEED_PACKAGES) libgl1-mesa-dri libosmesa6-dev
	$(PYTHON) -m conformance.generator $(ARGS)

build/bench/transfers: $(wildcard benches/*.[ch] $(addprefix tests-c/support/,formats.* driver.* heap.*))
	$(COMPILE) -ldl -lm -pthread

build/bench/scenes: benches/scenes/frames.c
build/bench/compile: benches/scenes/compile.c
build/bench/scenes build/bench/compile: $(addprefix benches/scenes/,stage.h stage.c catalogue.c)
	$(COMPILE) -DSHADERS='"$(CURDIR)/benches/shaders"' -ldl -lm

bench: all $(addprefix build/bench/,transfers scenes compile) build/venv/ready ## Measure beside Mesa and memcpy (ARGS=--help)
	@$(NEED_PACKAGES) python3 $$(grep -v '^#' conformance/packages.txt)
	python3 -m benches $(ARGS)

generated: ## Refresh include/strandgl.h and docs/coverage.md
	STRANDGL_REFRESH=1 $(CARGO) test --features inject-panic --test generated

lint: build/venv/ready ## Check formatting and run the linters
	@$(NEED_PACKAGES) shellcheck g++
	$(CARGO) fmt --check
	$(CARGO) clippy --all-targets --all-features -- -D warnings
	$(CARGO) fmt --check --manifest-path fuzz/Cargo.toml
	$(CARGO) clippy --manifest-path fuzz/Cargo.toml --target-dir $(CARGO_TARGET_DIR) -- -D warnings
	shellcheck $$(grep -rlE '^#!.*\b(ba)?sh$$' .ci fuzz/run packaging tests-c conformance/install)
	$(PYTHON) -m ruff format --check
	$(PYTHON) -m ruff check
	$(PYTHON) -m mypy

include packaging/packaging.mk

clean: ## Remove everything made
	rm -rf build
	$(CARGO) clean
