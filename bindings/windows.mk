# The DLL, cross-compiled with MinGW, and its test under Wine. Both are slow to set up, so they are
# no part of `make test`.

.PHONY: windows test-windows

WINDOWS := target/windows

windows:
	CARGO="$(CARGO)" bindings/windows/build.sh $(WINDOWS)

test-windows: windows library $(BUILD)/sas/prototypes.h
	@$(REQUIRE) wine=wine /usr/lib/wine/wine64=wine64
	tests/windows/compare.sh $(WINDOWS) $(RELEASE) -std=c99 -O2 $(WARNINGS) -Iinclude -I$(BUILD)/sas
