# `make` builds the library and the commands in build/. It installs no packages; tools/bootstrap
# does. docs/installing.md lists the targets and the variables.

VERSION := $(shell sed -n 's/^.define KT_VERSION "\(.*\)"/\1/p' include/kt/context.h)
SOVERSION := 0
BUILD ?= build
VENV ?= $(BUILD)/venv
CFLAGS ?= -O3 -g
# Some asserts stand in inner loops, so only builds with a sanitizer have them unless asked.
ASSERTS ?= $(if $(findstring -fsanitize,$(CFLAGS)),1,0)

include mk/dependencies.mk

WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wmissing-prototypes
# clang finds sign conversions in its own expansion of a taskloop, and reports each loop that a
# sanitizer keeps from being vectorised.
ifneq ($(findstring clang,$(shell $(CC) --version)),)
WARNINGS += -Wno-sign-conversion -Wno-pass-failed
endif
# No fused multiply-add unless the code asks for it, so that kt's own arithmetic has the same bits
# on every CPU. Its libraries' need not: the last bits of weighted results differ on ARM64.
KT_CFLAGS := -std=c11 -D_GNU_SOURCE -fopenmp -ffp-contract=off -fno-math-errno -fPIC \
	-fvisibility=hidden $(WARNINGS) $(if $(filter 0,$(ASSERTS)),-DNDEBUG)
PUBLIC_INCLUDES := -Iinclude
LIBRARY_INCLUDES := -Iinclude -Isrc $(DEPENDENCY_CFLAGS)
COMPILE = $(CC) $(KT_CFLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@
LINK = $(CC) -fopenmp $(CFLAGS) $(LDFLAGS) -Wl,--as-needed -o $@

# The kernels are compiled once for each instruction set, and chosen at run time.
INSTRUCTION_SETS := baseline $(if $(filter x86_64%,$(shell $(CC) -dumpmachine)),avx2 avx512)
FLAGS_avx2 := -mavx2 -mfma
FLAGS_avx512 := -mavx512f -mavx512dq -mfma -mprefer-vector-width=512
KERNEL_SOURCES := $(wildcard src/search/simd/*.c)

# NAME_without_igraph.c takes the place of NAME.c in a build with IGRAPH=0.
LIBRARY_FILES := $(sort $(shell find src/ -name '*.c'))
WITHOUT_IGRAPH := $(filter %_without_igraph.c,$(LIBRARY_FILES))
WITH_IGRAPH := src/igraph/% $(WITHOUT_IGRAPH:%_without_igraph.c=%.c)
LEFT_OUT := $(if $(filter 0,$(IGRAPH)),$(WITH_IGRAPH),$(WITHOUT_IGRAPH))
SOURCES := $(filter-out src/mpi/% $(KERNEL_SOURCES) $(LEFT_OUT),$(LIBRARY_FILES))
# The style and the scripts of the web pages become strings in the library.
WEB_FILES := $(sort $(wildcard src/report/page/*.css src/report/page/*.js))
EMBEDDED := $(BUILD)/src/report/page/embedded
OBJECTS := $(SOURCES:%.c=$(BUILD)/%.o) $(EMBEDDED).o \
	$(foreach set,$(INSTRUCTION_SETS),$(KERNEL_SOURCES:%.c=$(BUILD)/%.$(set).o))
CLI_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard tools/cli/*.c))
COMMANDS := $(patsubst tools/%.c,$(BUILD)/%,$(wildcard tools/kt-*.c))
MPI_NAMES := $(patsubst tools/mpi/%.c,%,$(wildcard tools/mpi/kt-*.c))
SHARED := $(BUILD)/libkt.so.$(VERSION)

.PHONY: all clean
.SECONDARY:
.DELETE_ON_ERROR:

all: $(COMMANDS) $(BUILD)/libkt.a $(SHARED)

# Rewritten only when the compiler or its flags change, which then rebuilds everything.
SETTINGS := $(CC) $(KT_CFLAGS) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) $(DEPENDENCY_CFLAGS) $(DEPENDENCY_LIBS)
ifneq ($(SETTINGS),$(file <$(BUILD)/settings))
.PHONY: $(BUILD)/settings
endif
$(BUILD)/settings:
	@$(CHECK_DEPENDENCIES)
	@mkdir -p $(@D) && printf '%s\n' '$(subst ','\'',$(SETTINGS))' >$@

$(BUILD)/%.o: %.c $(BUILD)/settings
	@mkdir -p $(@D)
	$(COMPILE) $(LIBRARY_INCLUDES)

$(EMBEDDED).c: mk/embed.sh $(WEB_FILES)
	@mkdir -p $(@D)
	sh $^ >$@

$(EMBEDDED).o: $(EMBEDDED).c $(BUILD)/settings
	$(COMPILE) $(LIBRARY_INCLUDES)

# The commands see the public headers alone.
$(BUILD)/tools/%.o: tools/%.c $(BUILD)/settings
	@mkdir -p $(@D)
	$(COMPILE) $(PUBLIC_INCLUDES)

define KERNEL_RULE
$$(BUILD)/%.$(1).o: %.c $$(BUILD)/settings
	@mkdir -p $$(@D)
	$$(COMPILE) $$(LIBRARY_INCLUDES) $$(FLAGS_$(1)) -DKT_ISA=$(1)
endef
$(foreach set,$(INSTRUCTION_SETS),$(eval $(call KERNEL_RULE,$(set))))

$(BUILD)/libkt.a: $(OBJECTS)
	@rm -f $@
	$(AR) qcs $@ $^

$(SHARED): $(OBJECTS) mk/libkt.map
	$(LINK) -shared -Wl,-soname,libkt.so.$(SOVERSION) -Wl,--version-script=mk/libkt.map \
		$(OBJECTS) $(DEPENDENCY_LIBS)
	ln -sf $(@F) $(BUILD)/libkt.so.$(SOVERSION)
	ln -sf $(@F) $(BUILD)/libkt.so

$(BUILD)/libcli.a: $(CLI_OBJECTS)
	@rm -f $@
	$(AR) qcs $@ $^

$(COMMANDS): $(BUILD)/%: $(BUILD)/tools/%.o $(BUILD)/libcli.a $(BUILD)/libkt.a
	$(LINK) $^ $(DEPENDENCY_LIBS)

clean:
	rm -rf $(BUILD)

include $(filter-out mk/dependencies.mk,$(wildcard mk/*.mk))
-include $(shell find $(BUILD)/src $(BUILD)/tools $(BUILD)/tests $(BUILD)/bench -name '*.d' 2>/dev/null)
