# The R package. docs/architecture.md says what each target is for.

R_BUILD := target/r
R_VERSION := $(shell sed -n 's/^Version: //p' bindings/r/DESCRIPTION)
R_TARBALL := samplecoord_$(R_VERSION).tar.gz
R_NEEDS := Rscript=r-base-core xz=xz-utils
R_TEST_NEEDS := $(R_NEEDS) $(foreach p,testthat bit64 haven sampling survey tibble,R:$(p)=r-cran-$(p))
R_FIRST_DRAW := library(samplecoord); d <- design_pps(1:9, 3); draw_samples(coordinate(d, d))

.PHONY: test-r r-help r-help-fresh r-help-check r-package check-r bench-variance bench-r

# Optimising the core takes longer than the tests gain by it. `check-r` builds it as users do.
test-r: r-help-check $(BUILD)/r-draws
	@$(REQUIRE) $(R_TEST_NEEDS) python3=python3 R:lintr=r-cran-lintr shellcheck=shellcheck
	shellcheck bindings/r/configure bindings/r/configure.win bindings/r/cleanup
	$(CC) -std=c99 -fsyntax-only $(WARNINGS) $$(R CMD config --cppflags) bindings/r/src/*.c
	rm -rf $(R_BUILD)/test && mkdir -p $(R_BUILD)/test
	cd $(R_BUILD)/test && R CMD build --no-build-vignettes $(CURDIR)/bindings/r
	CARGO_PROFILE_RELEASE_OPT_LEVEL=0 _R_CHECK_FORCE_SUGGESTS_=false \
	    bindings/r/dev/check.sh $(R_BUILD)/test/$(R_TARBALL) $(R_BUILD)/test --ignore-vignettes
	R_LIBS=$(R_BUILD)/test/samplecoord.Rcheck Rscript bindings/r/dev/agree.R $(BUILD)/r-draws
	R_LIBS=$(R_BUILD)/test/samplecoord.Rcheck $(CASES) r
	R_LIBS=$(CURDIR)/$(R_BUILD)/test/samplecoord.Rcheck $(MANUAL) test_r
	R_LIBS=$(R_BUILD)/test/samplecoord.Rcheck Rscript bindings/r/dev/lint.R

# The help pages and NAMESPACE, from the roxygen comments.
r-help: r-help-fresh
	rm -rf bindings/r/man
	cp -R $(R_BUILD)/help/man $(R_BUILD)/help/NAMESPACE bindings/r

r-help-check: r-help-fresh
	@for made in man NAMESPACE; do diff -ru bindings/r/$$made $(R_BUILD)/help/$$made || \
	    { echo "bindings/r/$$made is stale: run make r-help" >&2; exit 1; }; done

r-help-fresh:
	@$(REQUIRE) $(R_TEST_NEEDS) R:roxygen2=r-cran-roxygen2
	LC_ALL=C.UTF-8 Rscript bindings/r/dev/document.R $(R_BUILD)/help

$(BUILD)/r-draws: bindings/r/dev/draws.c $(wildcard examples/*.h) include/coord.h | library
	@mkdir -p $(BUILD)
	$(CC) -std=c99 $(CFLAGS) $(WARNINGS) -Iinclude -Iexamples $< -o $@ $(LINK_COORD)

# The release tarball, with the crates and the built vignette.
r-package:
	@$(REQUIRE) $(R_TEST_NEEDS) pandoc=pandoc \
	    $(foreach p,jsonlite knitr rmarkdown,R:$(p)=r-cran-$(p))
	rm -rf $(R_BUILD)/source && mkdir -p $(R_BUILD)
	cp -RL bindings/r $(R_BUILD)/source
	bindings/r/dev/vendor.sh $(R_BUILD)/source
	cd $(R_BUILD) && R CMD build source

# CRAN's checks on that tarball, and an installation from the last commit.
check-r: r-package
	@$(REQUIRE) R:remotes=r-cran-remotes git=git qpdf=qpdf checkbashisms=devscripts
	rm -rf $(R_BUILD)/cran $(R_BUILD)/git && mkdir -p $(R_BUILD)/cran $(R_BUILD)/git
	_R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false \
	    bindings/r/dev/check.sh $(R_BUILD)/$(R_TARBALL) $(R_BUILD)/cran --as-cran
	R_LIBS=$(CURDIR)/$(R_BUILD)/git Rscript \
	    -e 'remotes::install_git("file://$(CURDIR)", subdir = "bindings/r", dependencies = FALSE)' \
	    -e '$(R_FIRST_DRAW)'

bench-variance:
	@$(REQUIRE) $(R_NEEDS) R:sampling=r-cran-sampling R:survey=r-cran-survey
	mkdir -p $(R_BUILD)/bench
	R CMD INSTALL --preclean --clean --library=$(R_BUILD)/bench bindings/r
	R_LIBS=$(R_BUILD)/bench Rscript benches/change.R

bench-r: library
	@$(REQUIRE) $(R_NEEDS)
	mkdir -p $(R_BUILD)/bench $(BUILD)
	R CMD INSTALL --preclean --clean --library=$(R_BUILD)/bench bindings/r
	$(CC) -std=c99 $(CFLAGS) $(WARNINGS) -Iinclude -Iexamples bindings/r/dev/speed.c \
	    -o $(BUILD)/r-speed $(LINK_COORD)
	R_LIBS=$(R_BUILD)/bench Rscript bindings/r/dev/speed.R $(BUILD)/r-speed
	R_LIBS=$(R_BUILD)/bench Rscript bindings/r/dev/tables.R
	R_LIBS=$(R_BUILD)/bench Rscript bindings/r/dev/decades.R
