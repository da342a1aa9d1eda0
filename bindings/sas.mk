# What can be tested of the SAS binding without SAS. tests/sas.rs, under `cargo test`, has the rest.

.PHONY: test-sas lint-sas

test-calls: test-sas
test-builds: lint-sas

SAS_CALLS := tests/sas/calls.c $(wildcard tests/sas/*.h) $(BUILD)/sas/prototypes.h include/coord.h
SAS_CFLAGS = -std=c99 $(CFLAGS) $(WARNINGS) -Iinclude -I$(BUILD)/sas
SAS_LINTER := target/sasjs-lint

$(BUILD)/sas/prototypes.h: bindings/sas/macros/coord_prototypes.sas tests/sas/prototypes.awk
	@mkdir -p $(@D)
	awk -f tests/sas/prototypes.awk $< >$@

$(BUILD)/sas/calls: $(SAS_CALLS)
	$(CC) $(SAS_CFLAGS) $< -o $@ -ldl -lm

test-sas: $(BUILD)/sas/calls library
	@$(REQUIRE) valgrind=valgrind
	valgrind -q --error-exitcode=1 --leak-check=full $< $(RELEASE)/libcoord.so >/dev/null
	@$(REQUIRE) python3=python3
	COORD_LIBRARY=$(CURDIR)/$(RELEASE)/libcoord.so python3 -m unittest discover -s tests/sas
	PYTHONPATH=tests/sas $(CASES) sas

$(SAS_LINTER)/installed:
	@$(REQUIRE) node=nodejs npm=npm
	@mkdir -p $(@D)
	npm install --prefix $(@D) --loglevel=error --no-audit --no-fund --ignore-scripts @sasjs/lint@2.4.3
	@touch $@

lint-sas: $(SAS_LINTER)/installed $(VENV)/ruff
	NODE_PATH=$(SAS_LINTER)/node_modules node tests/sas/lint.js bindings/sas/*.sas bindings/sas/macros/*.sas
	$(VENV)/ruff check --no-cache tests/sas tests/cases/through_sas.py
	$(VENV)/mypy --strict --cache-dir target/mypy tests/sas tests/cases/through_sas.py
