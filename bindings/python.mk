# The Python package. docs/python.md describes it.

PYTHON_BUILD := target/python
PYTHON_CRATE := --manifest-path bindings/python/Cargo.toml
PYTHON_TOOLS := $(PYTHON_BUILD)/tools
PIP := $(VENV)/pip install --quiet --disable-pip-version-check --no-compile
PYTHON_FIRST_DRAW := import samplecoord as sc, sys; host = __import__(sys.argv[1]); \
	design = sc.Design(host.DataFrame({"id": list("abcd")}), id="id", n=2); \
	register = sc.Register(); register.draw("a", design); print(register.samples())

.PHONY: wheel python-package lint-python test-python test-python-install bench-python

$(PYTHON_TOOLS): $(VENV)/ruff
	@echo "Installing the Python package's tools into target/venv"
	$(PIP) maturin cffi narwhals pandas polars pytest 'svy==0.35.*'
	@mkdir -p $(@D) && touch $@

# It shares the release build, and so only has to link it.
wheel: $(PYTHON_TOOLS)
	rm -rf $(PYTHON_BUILD)/wheel
	$(VENV)/maturin build $(PYTHON_CRATE) --release \
		--quiet --interpreter $(VENV)/python --out $(PYTHON_BUILD)/wheel

python-package: wheel
	$(PIP) --force-reinstall --no-deps $(PYTHON_BUILD)/wheel/*.whl

test-builds: lint-python test-python

lint-python: $(PYTHON_TOOLS)
	$(VENV)/ruff check --no-cache bindings/python
	$(VENV)/ruff format --no-cache --check bindings/python
	$(VENV)/mypy --strict --cache-dir target/mypy bindings/python/samplecoord

test-python: python-package library
	$(VENV)/pytest --quiet -c bindings/python/pyproject.toml --doctest-modules \
		--pyargs samplecoord bindings/python/tests
	PATH="$(CURDIR)/$(VENV):$$PATH" $(CASES) python

# Installs the wheel beside polars alone, and the last commit beside pandas alone, each into a new
# environment outside the checkout. That compiles the library again, so it is no part of `make test`.
test-python-install: wheel
	set -e; unset CARGO_TARGET_DIR; folder=$$(mktemp -d); trap 'rm -rf "$$folder"' EXIT; \
	check() { \
		python3 -m venv "$$folder/$$1"; cd "$$folder/$$1"; \
		bin/pip install --quiet --disable-pip-version-check "$$@"; \
		bin/samplecoord --version; bin/python -c '$(PYTHON_FIRST_DRAW)' "$$1"; \
	}; \
	(check polars $(CURDIR)/$(PYTHON_BUILD)/wheel/*.whl); \
	(check pandas "git+file://$(CURDIR)#subdirectory=bindings/python")

bench: bench-python

bench-python: python-package library
	$(VENV)/python -m benches.frames
