# `make demo` runs the examples, and `make test` every check. docs/architecture.md lists the rest.

CARGO ?= cargo
CFLAGS ?= -O2
CXXFLAGS ?= -O2
WARNINGS := -Wall -Wextra -Werror -pedantic

export CARGO_TARGET_DIR := $(CURDIR)/target
# One check copies the checkout while others run.
export PYTHONDONTWRITEBYTECODE := 1
RELEASE := target/release
BUILD := target/make
LINK_COORD = -L$(RELEASE) -lcoord -Wl,-rpath,'$$ORIGIN/../release' -lm
REQUIRE := tests/require.sh
VENV := target/venv/bin
# Runs the cases that all bindings share through C, and through the bindings named after it.
CASES = COORD_LIBRARY=$(CURDIR)/$(RELEASE)/libcoord.so python3 tests/cases/run.py

# Runs the checks of the manual that are named after it.
MANUAL := PYTHONPATH=tests/manual python3 -m unittest

EXAMPLES := $(patsubst examples/%.c,$(BUILD)/%,$(wildcard examples/*.c))

.PHONY: all library demo header quick test test-without-r test-builds test-calls lint test-rust test-c
.PHONY: test-units test-file test-cases test-links test-programs fuzz peers bench picture stress clean

# The program goes first, because its build leaves the library compiled too.
all: cli library

library:
	$(CARGO) build --release --lib

$(BUILD)/%: examples/%.c $(wildcard examples/*.h) include/coord.h | library
	@mkdir -p $(BUILD)
	$(CC) -std=c99 $(CFLAGS) $(WARNINGS) -Iinclude $< -o $@ $(LINK_COORD)

demo: cli $(EXAMPLES)
	@set -e; for example in $(EXAMPLES); do echo; $$example; done

header:
	COORD_WRITE_HEADER=1 $(CARGO) test --test header

quick: test-links test-units
	$(CARGO) test --test api --test header

# Compiling the core mostly takes one processor, so two chains of checks run at once. The third starts
# when R's ends.
test:
	@$(MAKE) --no-print-directory --jobs=2 in-turn/test-r in-turn/test-builds in-turn/test-calls

in-turn/%:
	@$(MAKE) --no-print-directory --jobs=1 $*

test-without-r: test-builds test-calls

# Each fragment adds its own checks as prerequisites. Those of test-calls need only the release build.
test-builds: lint test-rust
test-calls: test-c test-file test-cases test-links test-programs

$(VENV)/ruff:
	@$(REQUIRE) python:ensurepip=python3-venv
	@echo "Installing Python tools into target/venv"
	python3 -m venv target/venv
	$(VENV)/pip install --quiet --disable-pip-version-check numpy mypy==2.5.0 ruff==0.17.8

lint: $(VENV)/ruff
	@$(REQUIRE) cargo-fmt=rustfmt cargo-clippy=rust-clippy shellcheck=shellcheck
	@($(CARGO) fmt --version && $(CARGO) clippy --version) >/dev/null 2>&1 || \
		{ echo "Installing rustfmt and clippy with rustup"; rustup component add rustfmt clippy; }
	$(CARGO) fmt --all --check
	$(CARGO) clippy --workspace --locked --all-targets -- -D warnings
	RUSTDOCFLAGS=-Dwarnings $(CARGO) doc --no-deps
	$(VENV)/ruff check --no-cache benches tests/cases tests/manual tests/rust_version.py
	$(VENV)/mypy --strict --cache-dir target/mypy benches tests/rust_version.py
	CARGO=$(CARGO) $(VENV)/python tests/rust_version.py
	shellcheck .ci/run $$(find tests bindings benches -name '*.sh')

# The unit tests are small, and optimising the core once more would take far longer than they do.
test-units:
	$(CARGO) test --lib --config profile.dev.opt-level=0

# From nothing, the core takes a quarter less work to compile in one piece. `quick` keeps the usual
# pieces, which make a small change cheap.
IN_ONE_PIECE := --config profile.dev.incremental=false --config profile.dev.package.samplecoord.codegen-units=1

test-rust: test-units
	$(CARGO) test $(IN_ONE_PIECE) --test '*'
	$(CARGO) test $(IN_ONE_PIECE) --doc

$(BUILD)/%: tests/c/%.c $(wildcard tests/c/*.h) include/coord.h | library
	@mkdir -p $(BUILD)
	$(CC) -std=c99 -g $(WARNINGS) -Iinclude $< -o $@ $(LINK_COORD)

test-c: $(BUILD)/client $(BUILD)/register $(BUILD)/address_limit $(BUILD)/traps demo
	@$(REQUIRE) valgrind=valgrind
	valgrind --quiet --error-exitcode=1 --leak-check=full $(BUILD)/client > $(BUILD)/draws.txt
	diff tests/c/draws.txt $(BUILD)/draws.txt
	valgrind --quiet --error-exitcode=1 --leak-check=full $(BUILD)/register > $(BUILD)/register.txt
	ulimit -v 200000 && $(BUILD)/address_limit
	$(BUILD)/traps

$(BUILD)/file-%: tests/file/%.c tests/file/support.h include/coord.h | library
	@mkdir -p $(BUILD)
	$(CC) -std=c99 -g $(WARNINGS) -Iinclude $< -o $@ $(LINK_COORD)

test-file: $(BUILD)/file-races $(BUILD)/file-steps $(BUILD)/file-colleagues
	$(BUILD)/file-races $(BUILD)/races.coord
	$(BUILD)/file-steps
	$(BUILD)/file-colleagues

test-cases: library
	@$(REQUIRE) python3=python3
	$(CASES)

test-links:
	@$(REQUIRE) python3=python3
	$(MANUAL) test_links

test-programs: library
	@$(REQUIRE) python3=python3 c++=g++
	$(MANUAL) test_c

# Needs `cargo install cargo-fuzz`. The variable lets a stable compiler build with the sanitizer.
FUZZ_SECONDS ?= 600
fuzz:
	RUSTC_BOOTSTRAP=1 $(CARGO) fuzz run --fuzz-dir tests/fuzz calls -- \
		-len_control=0 -max_len=2000 -max_total_time=$(FUZZ_SECONDS)
	RUSTC_BOOTSTRAP=1 $(CARGO) fuzz run --fuzz-dir tests/fuzz loader -- \
		-len_control=0 -max_len=41 -malloc_limit_mb=64 -max_total_time=$(FUZZ_SECONDS)

peers: $(VENV)/ruff library
	$(VENV)/pip install --quiet --disable-pip-version-check scipy POT

bench: peers
	@$(REQUIRE) Rscript=r-base-core R:sampling=r-cran-sampling
	$(VENV)/python -m benches.speed
	$(VENV)/python -m benches.overlap
	$(VENV)/python -m benches.register
	$(VENV)/python -m benches.decades
	$(VENV)/python -m benches.office
	$(VENV)/python -m benches.precision
	$(VENV)/python -m benches.clusters
	$(VENV)/python -m benches.domains
	$(VENV)/python -m benches.replicates
	$(VENV)/python -m benches.stages
	$(VENV)/python -m benches.patterns
	$(VENV)/python -m benches.nonresponse
	$(VENV)/python -m benches.closed

picture: $(VENV)/ruff library
	$(VENV)/python -m benches.picture

PROBLEMS ?= 20000
stress: peers
	$(VENV)/python -m benches.stress $(PROBLEMS)

clean:
	$(CARGO) clean

include $(wildcard bindings/*.mk)
