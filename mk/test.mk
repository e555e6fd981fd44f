# The tests. docs/developing.md says what they need and what skips without it.

.PHONY: test test-c test-python test-slow races many-threads fuzz fuzzers paper
TEST_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/c/*.c))
PYTEST_ARGS ?= -n 2
# Spinning threads would starve the tests that run beside them. The tests sync many thousands of
# small files, so they work in memory where there is room.
ROOMY_MEMORY_DISK = $(shell df -k --output=avail,target /dev/shm 2>/dev/null | awk '$$1 + 0 > 4e6 { print $$2 }')
TEST_ENVIRONMENT = OMP_WAIT_POLICY=passive $(addprefix TMPDIR=,$(or $(TMPDIR),$(ROOMY_MEMORY_DISK)))

test: test-c test-python

$(BUILD)/tests/unit: $(TEST_OBJECTS) $(BUILD)/libkt.a
	$(LINK) $^ -Wl,--wrap=posix_memalign,--wrap=realloc,--wrap=calloc $(DEPENDENCY_LIBS) -lcriterion

test-c: $(BUILD)/tests/unit
	$(TEST_ENVIRONMENT) $<

# zarr 2 lies beside the environment, for the test that opens a result with it.
$(VENV)/installed: tests/python/requirements.txt
	python3 -m venv $(@D)
	$(@D)/bin/python -m pip install --quiet -r $<
	$(@D)/bin/python -m pip install --quiet --upgrade --target $(@D)/zarr2 'zarr<3' 'numcodecs<0.16'
	touch $@

test-python: all $(if $(shell command -v $(MPICC)),mpi) $(VENV)/installed
	KT_BUILD=$(BUILD) $(TEST_ENVIRONMENT) $(VENV)/bin/python -m pytest $(PYTEST_ARGS)

test-slow: PYTEST_ARGS += -m slow
test-slow: test-python

# ThreadSanitizer understands only LLVM's OpenMP.
races:
	$(MAKE) BUILD=$(BUILD)/races CC=clang CFLAGS='-O1 -g1 -fsanitize=thread' CPPFLAGS=-Itests/races \
		$(BUILD)/races/tests/threaded
	$(TEST_ENVIRONMENT) tests/races/run.sh $(BUILD)/races/tests/threaded

$(BUILD)/tests/threaded: $(patsubst %,$(BUILD)/tests/%.o,races/main c/support c/test_same_bits c/test_process) \
		$(BUILD)/libkt.a
	$(LINK) $^ $(DEPENDENCY_LIBS)

many-threads: $(BUILD)/tests/unit
	$(TEST_ENVIRONMENT) KT_TEST_THREADS='32 128' $< --filter 'same_bits/*'

paper: all
	examples/paper.sh $(BUILD) $(BUILD)/paper

FUZZED := mtx edgelist adjlist sif metis table graphml gml pajek npz lgl dl dimacs init auto
FUZZ_SECONDS ?= 60

$(FUZZED:%=$(BUILD)/fuzz-%): $(BUILD)/tests/fuzz/reader.o $(BUILD)/libkt.a
	$(LINK) -fsanitize=fuzzer $^ $(DEPENDENCY_LIBS)

fuzzers:
	$(MAKE) BUILD=$(BUILD)/fuzz CC=clang $(FUZZED:%=$(BUILD)/fuzz/fuzz-%) \
		CFLAGS='-O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all'

fuzz: $(FUZZED:%=fuzz-%)

# A long window of zstd asks for 2 GB that it hardly touches.
$(FUZZED:%=fuzz-%): fuzz-%: fuzzers
	mkdir -p $(BUILD)/fuzz/corpus-$*
	$(BUILD)/fuzz/$@ -max_total_time=$(FUZZ_SECONDS) -max_len=2048 -timeout=20 -verbosity=0 \
		-malloc_limit_mb=3000 -print_final_stats=1 -artifact_prefix=$(BUILD)/fuzz/$*- $(BUILD)/fuzz/corpus-$* tests/fuzz/corpus \
		tests/cases/reading
