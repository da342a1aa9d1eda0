# The command line. docs/command-line.md describes it.

# It has a folder of its own, since its build of the library would take the place of the usual one.
CLI_TARGET := target/cli
CLI := $(CLI_TARGET)/release/samplecoord
CLI_CARGO = CARGO_TARGET_DIR=$(CURDIR)/$(CLI_TARGET) $(CARGO)
CLI_CRATE := --manifest-path bindings/cli/Cargo.toml
BINDIR ?= $(PREFIX)/bin

.PHONY: cli demo-cli install-cli lint-cli test-cli test-cli-git bench-cli

# A rule for the file, so that `sudo make install` after `make` needs no cargo.
$(CLI): Cargo.toml $(wildcard bindings/cli/Cargo.*) $(shell find src bindings/cli/src -name '*.rs')
	$(CLI_CARGO) build $(CLI_CRATE) --locked --release
	@touch $@

cli: $(CLI)

demo: demo-cli

demo-cli: $(CLI)
	@mkdir -p $(BUILD)
	$(CLI) draw examples/mu284.csv --id LABEL --seed 1 --out $(BUILD)/sample.csv --force \
		--name old --size P75 --strata REG --n 6 --name new --size P85 --strata CL --n 1

install: install-cli

install-cli: $(CLI)
	install -D -m 755 -t "$(DESTDIR)$(BINDIR)" $(CLI)

test-builds: lint-cli test-cli

# `lint` installs rustfmt and clippy.
lint-cli: lint
	$(CLI_CARGO) fmt $(CLI_CRATE) --check
	$(CLI_CARGO) clippy $(CLI_CRATE) --locked --all-targets -- -D warnings

# The tests share the release build, so that the crates are compiled once.
test-cli: $(CLI) library
	@$(REQUIRE) python3=python3
	$(CLI_CARGO) test $(CLI_CRATE) --locked --release
	SAMPLECOORD=$(CURDIR)/$(CLI) $(CASES) cli

# Installs the last commit. It compiles the library again, so it is no part of `make test`.
test-cli-git:
	$(CLI_CARGO) install --locked --force --root $(BUILD)/cli --git "file://$(CURDIR)" samplecoord-cli
	$(BUILD)/cli/bin/samplecoord --version

bench: bench-cli

bench-cli: $(CLI) library $(VENV)/ruff
	$(VENV)/pip install --quiet --disable-pip-version-check pandas
	$(VENV)/python -m benches.ratios $(CLI)
	$(VENV)/python -m benches.command $(CLI)
