# The command line. docs/command-line.md describes it.

CLI := $(RELEASE)/samplecoord
CLI_CRATE := --package samplecoord-cli
BINDIR ?= $(PREFIX)/bin

.PHONY: cli demo-cli install-cli test-cli test-cli-git bench-cli

# A rule for the file, so that `sudo make install` after `make` needs no cargo.
$(CLI): Cargo.toml Cargo.lock bindings/cli/Cargo.toml $(shell find src bindings/cli/src -name '*.rs')
	$(CARGO) build $(CLI_CRATE) --locked --release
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

test-calls: test-cli

# The tests share the release build, so that the crates are compiled once.
test-cli: $(CLI) library
	@$(REQUIRE) python3=python3
	$(CARGO) test $(CLI_CRATE) --locked --release
	SAMPLECOORD=$(CURDIR)/$(CLI) $(CASES) cli

# Installs the last commit. It compiles the library again, so it is no part of `make test`.
test-cli-git:
	$(CARGO) install --locked --force --root $(BUILD)/cli --git "file://$(CURDIR)" samplecoord-cli
	$(BUILD)/cli/bin/samplecoord --version

bench: bench-cli

bench-cli: $(CLI) library $(VENV)/ruff
	$(VENV)/pip install --quiet --disable-pip-version-check pandas
	$(VENV)/python -m benches.ratios $(CLI)
	$(VENV)/python -m benches.command $(CLI)
