# Tests, linters and fuzzers. Included by the Makefile.
CLANG ?= clang
FUZZ_SECONDS ?= 600
# How far the analyser follows one function. Its default, 225000, takes three times as long.
ANALYSER_NODES ?= 60000

UNIT_TESTS := $(patsubst tests/unit/%.c,$(OUT)/tests/%,$(wildcard tests/unit/*/test_*.c))
UNIT_SUPPORT := $(patsubst %.c,$(OUT)/obj/%.o,$(wildcard tests/support/*.c))
FUZZ_NAMES := $(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c))

.PHONY: check test test-programs test-sanitized sanitized-programs test-threads references \
	fuzzers fuzz lint lint-format lint-scripts lint-python lint-shaders lint-page

$(OUT)/obj/tests/%.o: PROJECT_CFLAGS += -Itests

$(OUT)/tests/%: $(OUT)/obj/tests/unit/%.o $(UNIT_SUPPORT) $(LIBRARY)
	@mkdir -p $(@D)
	$(LINK) -lcmocka

test-programs: $(PROGRAM) $(UNIT_TESTS)

PYTEST = ESCAPEMENT_OUT=$(abspath $(OUT)) $(PYTHON) -B -m pytest -qq

check: test-programs
	@$(PYTEST) tests --part=quick --numprocesses=auto --maxprocesses=8 $(TEST_FLAGS)

test: test-programs
	@$(PYTEST) tests $(TEST_FLAGS)

references: $(PROGRAM)
	@ESCAPEMENT_OUT=$(abspath $(OUT)) $(PYTHON) -B tests/cli/helpers/add_references.py

# Clang makes these builds, so that it too compiles and links everything.
SANITIZE := -O1 -gline-tables-only -fno-omit-frame-pointer -fsanitize=address,undefined \
	-fno-sanitize-recover=all
SANITIZED := --no-print-directory CC=$(CLANG) OUT=$(OUT)/sanitized CFLAGS='$(SANITIZE)'

sanitized-programs:
	@$(MAKE) $(SANITIZED) test-programs

# Clang 14's leak check can misread the thread-local storage of a loaded driver, and crash.
test-sanitized:
	@UBSAN_OPTIONS=print_stacktrace=1 ASAN_OPTIONS=intercept_tls_get_addr=0:quarantine_size_mb=4 \
		LSAN_OPTIONS=suppressions=$(CURDIR)/tests/support/leaks.supp:print_suppressions=0 \
		$(MAKE) $(SANITIZED) test

# Mesa and libav are not instrumented, so what happens inside them is ignored.
THREADS := --no-print-directory CC=$(CLANG) OUT=$(OUT)/threads CFLAGS='-O1 -g -fsanitize=thread'

test-threads:
	@$(MAKE) $(THREADS) all $(OUT)/threads/tests/scene/test_scene_threads
	@TSAN_OPTIONS=halt_on_error=1:ignore_noninstrumented_modules=1 \
		ESCAPEMENT_OUT=$(abspath $(OUT))/threads $(PYTHON) -B -m pytest -qq \
		tests/cli/job/test_workers.py tests/cli/preview/test_preview.py \
		tests/unit/scene/test_scene_threads.c $(TEST_FLAGS)

# `make fuzz-NAME` runs tests/fuzz/fuzz_NAME.c, starting from the files in tests/fuzz/seeds/NAME.
FUZZING := --no-print-directory CC=$(CLANG) OUT=$(OUT)/fuzz \
	CFLAGS='$(SANITIZE) -fsanitize=fuzzer-no-link'

$(OUT)/fuzz_%: $(OUT)/obj/tests/fuzz/fuzz_%.o $(LIBRARY)
	$(LINK) -fsanitize=fuzzer

fuzzers:
	@$(MAKE) $(FUZZING) $(FUZZ_NAMES:%=$(OUT)/fuzz/fuzz_%)

fuzz: $(FUZZ_NAMES:%=fuzz-%)

fuzz-%: fuzzers
	@mkdir -p $(OUT)/fuzz/corpus/$*
	$(OUT)/fuzz/fuzz_$* -max_total_time=$(FUZZ_SECONDS) -timeout=10 \
		-artifact_prefix=$(OUT)/fuzz/$*- $(OUT)/fuzz/corpus/$* $(wildcard tests/fuzz/seeds/$*)

C_FILES := $(SOURCES) $(sort $(shell find tests -name '*.c'))
HEADERS := $(shell find src tests -name '*.h')
scripts_in = $(shell grep -rlIE '^.!/.*$(1)$$' $(wildcard .ci scripts tests))
PYTHON_FILES = $(sort $(call scripts_in,python3) $(wildcard scripts/*.py tests/bench/*.py))

# The code is kept clean under Debian 12's linters. Other versions lay code out differently, add
# warnings and widen old checks, so elsewhere a finding is printed and fails nothing. A linter that
# cannot run fails in either mode.
LINT_MODE ?= $(if $(shell grep -sx VERSION_CODENAME=bookworm /etc/os-release),strict,advisory)
ifeq ($(LINT_MODE),strict)
LINTED := $(OUT)/lint
WERROR := -Werror
# Huge pages save it a tenth of its time.
TIDY := GLIBC_TUNABLES=glibc.malloc.hugetlb=1 clang-tidy
else ifeq ($(LINT_MODE),advisory)
LINTED := $(OUT)/lint/advisory
# clang-tidy takes minutes, which is too long to wait for advice.
TIDY := true
FLAKE8_FLAGS := --exit-zero
# shellcheck, mypy, eslint and tidy exit with 1 for findings, and with more for trouble.
OR_FINDINGS := || [ $$? = 1 ]
else
$(error LINT_MODE must be strict or advisory)
endif

lint: lint-format lint-scripts lint-python lint-shaders lint-page $(C_FILES:%.c=$(LINTED)/%.ok)
	$(if $(WERROR),,@echo "Any findings above are advice; LINT_MODE=strict makes them errors.")

lint-format:
	@clang-format --dry-run $(WERROR) $(C_FILES) $(HEADERS)

lint-scripts:
	@shellcheck -x $(sort $(call scripts_in,sh) $(wildcard scripts/*.sh)) $(OR_FINDINGS)

lint-python:
	@$(PYTHON) -m flake8 $(FLAKE8_FLAGS) --max-line-length 100 $(PYTHON_FILES) tests
	@$(PYTHON) -c 'import mypy'
	@$(PYTHON) -m mypy --strict --scripts-are-modules --no-error-summary \
		--cache-dir $(OUT)/lint/mypy $(filter scripts/% tests/bench/%,$(PYTHON_FILES)) \
		tests/cli/helpers/chromium.py \
		$(OR_FINDINGS)

lint-shaders:
	@scripts/check-shaders

# The page's style sheet is checked by Chromium, in tests/cli/preview/test_page.py.
# A Node.js from elsewhere must be told where Debian keeps its modules.
lint-page: export NODE_PATH := /usr/share/nodejs
lint-page:
	@eslint --format unix src/preview/page $(OR_FINDINGS)
	@tsc --noEmit --allowJs --checkJs --strict --skipLibCheck --target es2020 \
		--typeRoots src/preview/page --lib es2020,dom,dom.iterable src/preview/page/main.js \
		$(if $(WERROR),,|| [ $$? = 2 ])
	@tidy -quiet -errors --drop-empty-elements no src/preview/page/index.html $(OR_FINDINGS)

# The build keeps what the compiler said of each file. clang-tidy gives Clang's own warnings too.
$(LINTED)/%.ok: %.c $(OUT)/obj/%.o .clang-tidy
	@mkdir -p $(@D)
	@cat $(OUT)/obj/$*.warnings
	@$(if $(WERROR),test ! -s $(OUT)/obj/$*.warnings)
	@$(TIDY) --quiet $< -- $(PROJECT_CFLAGS) -Itests -fno-caret-diagnostics \
		-Xclang -analyzer-config -Xclang max-nodes=$(ANALYSER_NODES)
	@touch $@
