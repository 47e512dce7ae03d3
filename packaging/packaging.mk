# Installing, and the release artefacts. docs/installing.md describes them.

.PHONY: install uninstall dist wheel wheel-files deb

# $(call fill_in,TEMPLATE,FILE,MORE_SED_OPTIONS)
fill_in = sed -e 's/@VERSION@/$(VERSION)/' $3 packaging/$1 | install -D -m 644 /dev/stdin "$2"

# What lay_out installs besides lib/strandgl/. The EGL vendor's file stays out of libglvnd's own folders, where it would
# offer strandgl to every program.
INSTALLED := bin/strandgl-run include/strandgl.h $(addprefix lib/,$(VENDORS)) lib/pkgconfig/strandgl.pc \
	lib/cmake/strandgl/strandgl-config.cmake lib/cmake/strandgl/strandgl-config-version.cmake \
	share/man/man1/strandgl-run.1 share/strandgl/egl_vendor.json

# $(call lay_out,LIBRARY,VENDORS_FOLDER,ROOT,LIBDIR) installs under ROOT. libglvnd will find ROOT/lib as LIBDIR.
define lay_out
	$(call place,$1,$3/lib/strandgl)
	install -m 644 $(addprefix $2/,$(VENDORS)) "$3/lib"
	install -D -m 644 include/strandgl.h "$3/include/strandgl.h"
	$(call fill_in,strandgl-run,$3/bin/strandgl-run) && chmod 755 "$3/bin/strandgl-run"
	$(call fill_in,strandgl-run.1,$3/share/man/man1/strandgl-run.1)
	$(call fill_in,strandgl.pc,$3/lib/pkgconfig/strandgl.pc)
	$(call fill_in,cmake/strandgl-config.cmake,$3/lib/cmake/strandgl/strandgl-config.cmake)
	$(call fill_in,cmake/strandgl-config-version.cmake,$3/lib/cmake/strandgl/strandgl-config-version.cmake)
	$(call fill_in,glvnd/egl_vendor.json,$3/share/strandgl/egl_vendor.json,-e "s|@LIBDIR@|$(subst &,\&,$4)|")
endef

# Some shells leave the tilde in PREFIX=~/.local alone. $(wildcard) knows every user's home.
tilde_of = $(filter ~%,$(firstword $(subst /, ,$(firstword $1))))
home_of = $(or $(wildcard $1),$(error $1 is nobody's home directory))
expanded = $(if $(call tilde_of,$1),$(call home_of,$(call tilde_of,$1))$(patsubst $(call tilde_of,$1)%,%,$1),$1)
ROOT = $(call expanded,$(DESTDIR))$(call expanded,$(PREFIX))
LIBDIR = $(shell realpath --canonicalize-missing --no-symlinks "$(call expanded,$(PREFIX))/lib")

# Under sudo there is seldom a cargo, so what `make` built is installed as it is unless its sources have changed.
install: $(BUILT_VENDORS) ## Install under PREFIX, beside the system's libGL and never over it
	@if [ ! -e $(LIBRARY) ] || [ "$(origin PROFILE)" != file ]; then $(MAKE) --no-print-directory all; \
	elif [ -e build/built ] && [ -z "$$(find $(SOURCES) -newer build/built)" ]; then true; \
	elif $(CARGO) --version >/dev/null 2>&1; then $(MAKE) --no-print-directory all; \
	else echo "$(LIBRARY) may be older than its sources. With no $(CARGO) here, it is installed as it is." >&2; fi
	$(call lay_out,$(LIBRARY),build/glvnd,$(ROOT),$(LIBDIR))

uninstall: ## Remove what install put under PREFIX
	for name in libGL.so.1 $(ALIASES); do rm -f "$(ROOT)/lib/strandgl/$$name" "$(ROOT)/lib/strandgl/linkable/$$name"; done
	for file in $(INSTALLED); do rm -f "$(ROOT)/$$file"; done
	for folder in lib/strandgl/linkable lib/strandgl lib/cmake/strandgl share/strandgl; do \
		[ ! -d "$(ROOT)/$$folder" ] || rmdir "$(ROOT)/$$folder"; done

# The release artefacts. All hold one library, linked for glibc 2.17.

PORTABLE := build/portable
DIST := strandgl-$(VERSION)-$(shell uname -m)
DEB := $(PORTABLE)/deb
DOCUMENTS := README.md docs LICENSE-APACHE LICENSE-MIT $(PORTABLE)/THIRD-PARTY-LICENSES

# A Python that has the build requirements of pyproject.toml. pip brings its own.
BUILD_PYTHON := $(CURDIR)/build/tools/bin/python
BUILD_REQUIREMENTS = $(shell sed -n 's/^requires = \[\(.*\)\]/\1/p' pyproject.toml | tr -d '",')
TOOLS := $(if $(filter file,$(origin BUILD_PYTHON)),build/tools/ready)
dist wheel wheel-files deb: export BUILD_PYTHON := $(BUILD_PYTHON)
dist wheel wheel-files deb: export ZIG_GLOBAL_CACHE_DIR ?= $(CURDIR)/build/zig

build/tools/ready: pyproject.toml
	@python3 -c 'import ensurepip' 2>/dev/null || $(NEED_PACKAGES) python3-venv
	@echo "Installing into build/tools: $(BUILD_REQUIREMENTS)"
	@python3 -m venv build/tools && build/tools/bin/pip install --quiet --no-compile $(BUILD_REQUIREMENTS) && touch $@

$(PORTABLE)/libGL.so.1: FORCE $(TOOLS)
	$(CARGO) rustc --locked --lib --profile portable --target-dir $(CARGO_TARGET_DIR) -- -C linker=packaging/portable-cc
	install -D -C $(CARGO_TARGET_DIR)/portable/libstrandgl.so $@

$(addprefix $(PORTABLE)/,$(VENDORS)): override CC = packaging/portable-cc
$(addprefix $(PORTABLE)/,$(VENDORS)): override CFLAGS = -O2 -s
$(addprefix $(PORTABLE)/,$(VENDORS)): packaging/glvnd/vendor.c packaging/portable-cc $(TOOLS)
	$(COMPILE_VENDOR)

$(PORTABLE)/THIRD-PARTY-LICENSES: packaging/notices.py Cargo.lock $(TOOLS)
	mkdir -p $(@D) && "$$BUILD_PYTHON" -X utf8 $< $(CARGO) > $@

PORTABLE_PARTS := $(addprefix $(PORTABLE)/,libGL.so.1 $(VENDORS) THIRD-PARTY-LICENSES)

dist: $(PORTABLE_PARTS) ## Pack an installation that works in any folder, as build/strandgl-*.tar.gz
	rm -rf $(PORTABLE)/$(DIST)
	$(call lay_out,$<,$(PORTABLE),$(PORTABLE)/$(DIST),../../lib)
	cp -R $(DOCUMENTS) $(PORTABLE)/$(DIST)
	tar --create --gzip --owner=0 --group=0 --mode=u=rwX,go=rX --directory=$(PORTABLE) --file=build/$(DIST).tar.gz $(DIST)

# packaging/python/hook.py asks for these.
wheel-files: $(PORTABLE_PARTS)
	rm -rf $(PORTABLE)/wheel
	$(call lay_out,$<,$(PORTABLE),$(PORTABLE)/wheel,../../lib)
	packaging/make-forwarders $(PORTABLE)/wheel/lib/strandgl
	cp $(PORTABLE)/THIRD-PARTY-LICENSES $(PORTABLE)/wheel

wheel: $(PORTABLE_PARTS) ## Pack the Python package, as build/strandgl-*.whl
	"$$BUILD_PYTHON" -m hatchling build --target wheel --directory build

deb: $(PORTABLE_PARTS) ## Pack the Debian package, as build/strandgl_*.deb
	rm -rf $(DEB)
	$(call lay_out,$<,$(PORTABLE),$(DEB)/usr,/usr/lib)
	gzip -9 --no-name $(DEB)/usr/share/man/man1/strandgl-run.1
	mkdir -p $(DEB)/usr/share/doc/strandgl && cp -R $(DOCUMENTS) $(DEB)/usr/share/doc/strandgl
	cp LICENSE-MIT $(DEB)/usr/share/doc/strandgl/copyright
	$(call fill_in,debian/control,$(DEB)/DEBIAN/control,\
		-e "s/@ARCHITECTURE@/$$(dpkg --print-architecture)/" -e "s/@SIZE@/$$(du -sk $(DEB)/usr | cut -f 1)/")
	cp packaging/debian/triggers $(DEB)/DEBIAN
	cd $(DEB) && find usr -type f -exec md5sum {} + > DEBIAN/md5sums
	chmod -R u=rwX,go=rX $(DEB) && chmod a-x $(DEB)/usr/lib/strandgl/libGL.so.1
	dpkg-deb -Zxz --root-owner-group --build $(DEB) build
