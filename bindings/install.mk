# `make install`, and the tests of what it installs. docs/install.md describes them.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share

.PHONY: install install-library test-install test-crate

# A rule for the file, so that `sudo make install` after `make` needs no cargo.
$(RELEASE)/libcoord.a: Cargo.toml Cargo.lock $(shell find src -name '*.rs')
	$(CARGO) build --release --lib
	@touch $@

install: install-library

install-library: $(RELEASE)/libcoord.a
	@CC="$(CC)" LDFLAGS="$(LDFLAGS)" DESTDIR="$(DESTDIR)" bindings/install/install.sh $< \
		"$(PREFIX)" "$(LIBDIR)" "$(INCLUDEDIR)" "$(DATADIR)"

test-calls: test-install
test-builds: test-crate

test-install: library
	@$(REQUIRE) c++=g++ pkg-config=pkg-config cmake=cmake nm=binutils
	tests/install/clients.sh

test-crate:
	@$(REQUIRE) git=git
	tests/install/crate.sh
