# Installing and packaging.

.PHONY: install uninstall dist deb
PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
ROOT = $(DESTDIR)$(PREFIX)
COMPLETIONS = $(ROOT)/share/bash-completion/completions
NAMES := $(notdir $(COMMANDS))
MANUALS := $(NAMES:%=$(BUILD)/man/%.1)
# The MPI commands are installed if they have been built.
BUILT_MPI := $(wildcard $(MPI_NAMES:%=$(BUILD)/%))
DISTRIBUTED := .ci .clang-format .clang-tidy Makefile MANIFEST.in README.md pyproject.toml setup.py bench bindings datasets docs \
	examples include mk packaging src tests tools

$(MANUALS): $(BUILD)/man/%.1: $(BUILD)/% packaging/help-to-man.awk
	@mkdir -p $(@D)
	$< --help | awk -v version=$(VERSION) -f packaging/help-to-man.awk >$@

install: all $(MANUALS) $(BUILT_MPI)
	install -D -t "$(ROOT)/bin" $(COMMANDS) $(BUILT_MPI)
	install -D -m 644 -t "$(DESTDIR)$(LIBDIR)" $(BUILD)/libkt.a $(SHARED)
	ln -sf $(notdir $(SHARED)) "$(DESTDIR)$(LIBDIR)/libkt.so.$(SOVERSION)"
	ln -sf libkt.so.$(SOVERSION) "$(DESTDIR)$(LIBDIR)/libkt.so"
	sed -e 's|@PREFIX@|$(PREFIX)|; s|@LIBDIR@|$(LIBDIR)|; s|@VERSION@|$(VERSION)|' \
		-e 's|@LIBS@|$(DEPENDENCY_LIBS)|' packaging/kt.pc.in | \
		install -D -m 644 /dev/stdin "$(DESTDIR)$(LIBDIR)/pkgconfig/kt.pc"
	install -D -m 644 -t "$(ROOT)/include/kt" include/kt/*.h
	install -D -m 644 -t "$(ROOT)/share/man/man1" $(MANUALS)
	sed 's|@VERSION@|$(VERSION)|; s|@PREFIX@|$(PREFIX)|' packaging/kt.7.in | \
		install -D -m 644 /dev/stdin "$(ROOT)/share/man/man7/kt.7"
	install -D -m 644 -t "$(ROOT)/share/doc/kt" README.md
	install -D -m 644 -t "$(ROOT)/share/doc/kt/docs" docs/*
	install -D -m 644 -t "$(ROOT)/share/kt" datasets/*.mtx tools/slurm/*
	for name in $(NAMES); do install -D -m 644 packaging/completion.bash "$(COMPLETIONS)/$$name"; done

uninstall:
	for name in $(NAMES) $(MPI_NAMES); do \
		rm -f "$(ROOT)/bin/$$name" "$(ROOT)/share/man/man1/$$name.1" "$(COMPLETIONS)/$$name"; done
	for name in libkt.a libkt.so libkt.so.$(SOVERSION) $(notdir $(SHARED)) pkgconfig/kt.pc; do \
		rm -f "$(DESTDIR)$(LIBDIR)/$$name"; done
	rm -f "$(ROOT)/share/man/man7/kt.7"
	rm -rf "$(ROOT)/include/kt" "$(ROOT)/share/doc/kt" "$(ROOT)/share/kt"

dist:
	@mkdir -p $(BUILD)
	tar --transform 'flags=r;s|^|kt-$(VERSION)/|' --owner=0 --group=0 --sort=name \
		--exclude=__pycache__ --exclude='*.egg-info' --exclude='*.o' --exclude=tools/build \
		--exclude=Makevars --exclude=kt.so --exclude=downloads -czf $(BUILD)/kt-$(VERSION).tar.gz $(DISTRIBUTED)

deb: all $(MANUALS)
	rm -rf $(BUILD)/deb
	$(MAKE) install DESTDIR=$(abspath $(BUILD))/deb PREFIX=/usr BUILT_MPI= \
		LIBDIR=/usr/lib/$(shell $(CC) -print-multiarch)
	packaging/make-deb $(BUILD)/deb $(VERSION) $(BUILD)
