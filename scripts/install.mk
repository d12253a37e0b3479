# Installing and packaging. Included by the Makefile.
PREFIX ?= /usr/local
INSTALL ?= install
PACKAGE_DIR ?= $(OUT)

VERSION := $(shell sed -n 's,^.define ESCAPEMENT_VERSION "\(.*\)",\1,p' src/cli/*.h)
ROOT = $(DESTDIR)$(PREFIX)
GENERATED := $(addprefix $(OUT)/share/,escapement.1 escapement.bash scene.schema.json)
SCENE_FILES = $(sort $(shell find scenes -type f))
FARM_FILES = escapement-slurm escapement-parallel

.PHONY: install uninstall deb dist

$(OUT)/share/escapement.1: ARGUMENTS = help --man
$(OUT)/share/escapement.bash: ARGUMENTS = help --bash
$(OUT)/share/scene.schema.json: ARGUMENTS = schema
$(GENERATED): $(PROGRAM)
	@mkdir -p $(@D)
	$(PROGRAM) $(ARGUMENTS) > $@

install: $(PROGRAM) $(GENERATED)
	$(INSTALL) -D -m 755 $(PROGRAM) "$(ROOT)/bin/escapement"
	$(INSTALL) -D -m 644 $(OUT)/share/escapement.1 "$(ROOT)/share/man/man1/escapement.1"
	$(INSTALL) -D -m 644 $(OUT)/share/escapement.bash \
		"$(ROOT)/share/bash-completion/completions/escapement"
	$(INSTALL) -D -m 644 $(OUT)/share/scene.schema.json "$(ROOT)/share/escapement/scene.schema.json"
	@for file in $(SCENE_FILES); do \
		$(INSTALL) -D -m 644 $$file "$(ROOT)/share/escapement/$$file" || exit; done
	$(INSTALL) -m 755 $(FARM_FILES:%=scripts/%) "$(ROOT)/bin"

# Whatever a user has added under share/escapement stays.
uninstall:
	rm -f "$(ROOT)/bin/escapement" "$(ROOT)/share/man/man1/escapement.1" \
		"$(ROOT)/share/bash-completion/completions/escapement"
	rm -f $(FARM_FILES:%="$(ROOT)/bin/%")
	@for file in scene.schema.json $(SCENE_FILES); do \
		rm -f "$(ROOT)/share/escapement/$$file" || exit; done
	@[ ! -d "$(ROOT)/share/escapement" ] || find "$(ROOT)/share/escapement" -type d -empty -delete

deb: $(PROGRAM) $(GENERATED)
	rm -rf $(OUT)/deb
	$(MAKE) install PREFIX=/usr DESTDIR=$(abspath $(OUT))/deb/debian/escapement
	scripts/make-deb $(VERSION) $(OUT)/deb $(PACKAGE_DIR) $(wildcard README.md docs)

# Needs no git, so that it also works in an unpacked tarball.
dist:
	@mkdir -p $(PACKAGE_DIR)
	tar -czf $(PACKAGE_DIR)/escapement-$(VERSION).tar.gz \
		--sort=name --owner=0 --group=0 --numeric-owner \
		--exclude=__pycache__ --exclude=.mypy_cache --transform='s,^,escapement-$(VERSION)/,S' \
		$(wildcard Makefile README.md .ci .clang-* .eslintrc.json .gitignore out/.keep) \
		$(wildcard docs scenes scripts shaders src tests)
