# Everything built goes under $(OUT). Nothing here installs packages: scripts/ does that.
OUT ?= out
CFLAGS ?= -O2 -g
PYTHON ?= /usr/bin/python3

PACKAGES := egl glesv2 libavcodec libavformat libavutil libswresample libpng zlib yaml-0.1 muparser expat \
	libmicrohttpd libturbojpeg json-c
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
	-Wwrite-strings -Wcast-qual -Wformat=2 -Wundef -Wvla -Wno-unknown-warning-option \
	-Wno-format-truncation
PROJECT_CFLAGS := -std=c11 -D_GNU_SOURCE -Isrc -Ishaders -pthread -fno-math-errno \
	-ffp-contract=off $(WARNINGS) $(shell pkg-config --cflags $(PACKAGES))
PROJECT_LIBS := $(shell pkg-config --libs $(PACKAGES)) -pthread -lm
COMPILE = $(CC) $(PROJECT_CFLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<
LINK = $(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(PROJECT_LIBS) $(LDLIBS)

SOURCES := $(sort $(shell find src -name '*.c'))
SHADERS := $(sort $(shell find shaders -type f))
PAGE := $(sort $(wildcard src/preview/page/*))
EMBEDDED := $(OUT)/obj/shaders.o $(OUT)/obj/page.o
OBJECTS := $(SOURCES:%.c=$(OUT)/obj/%.o) $(EMBEDDED)
CLI_OBJECTS := $(filter $(OUT)/obj/src/cli/%,$(OBJECTS))
LIBRARY := $(OUT)/obj/libescapement.a
PROGRAM := $(OUT)/bin/escapement

.PHONY: all clean
.SECONDARY:
.DELETE_ON_ERROR:

all: $(PROGRAM)

$(PROGRAM): $(CLI_OBJECTS) $(LIBRARY)
	@mkdir -p $(@D)
	$(LINK)

$(LIBRARY): $(filter-out $(CLI_OBJECTS),$(OBJECTS))
	rm -f $@ && $(AR) rcs $@ $^

# The program runs on any x86-64, and calls this file's code only where the processor has AVX2.
%/step_wide.o %/step_wide.ok: PROJECT_CFLAGS += $(if $(filter x86_64-%,$(shell $(CC) -dumpmachine)),-mavx2)

# `make lint` reads the warnings, to save compiling everything again.
$(OUT)/obj/%.o: %.c Makefile
	@mkdir -p $(@D)
	$(COMPILE) 2> $(@:.o=.warnings) || { cat $(@:.o=.warnings) >&2; exit 1; }
	@cat $(@:.o=.warnings) >&2

$(OUT)/obj/shaders.c: $(SHADERS)
$(OUT)/obj/page.c: $(PAGE)
$(EMBEDDED:.o=.c): $(OUT)/obj/%.c: scripts/embed-files
	@mkdir -p $(@D)
	$< $* $(filter-out $<,$^) > $@

$(EMBEDDED): %.o: %.c
	$(COMPILE)

clean:
	rm -rf $(addprefix $(OUT)/,obj bin bench tests share lint logs sanitized threads fuzz deb)

include tests/bench/bench.mk scripts/checks.mk scripts/gallery.mk scripts/install.mk

-include $(OBJECTS:.o=.d) $(wildcard $(OUT)/obj/tests/*/*.d $(OUT)/obj/tests/*/*/*.d)
