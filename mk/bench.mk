# The benchmarks. ARGS goes to the script: make bench ARGS=--quick

.PHONY: bench bench-packages bench-roles bench-stability bench-knockouts
BENCH_PYTHON := $(BUILD)/bench/venv/bin/python

BENCH_PROGRAMS := $(patsubst %.c,$(BUILD)/%,$(wildcard bench/*.c))

$(BENCH_PROGRAMS): %: %.o $(BUILD)/libkt.a
	$(LINK) $^ $(DEPENDENCY_LIBS)

# GraphRole pins old versions of libraries that it works without.
$(BUILD)/bench/venv/installed: bench/requirements.txt
	python3 -m venv $(@D) || { tools/bootstrap packages bench && python3 -m venv $(@D); }
	$(BENCH_PYTHON) -m pip install --quiet -r $<
	$(BENCH_PYTHON) -m pip install --quiet --no-deps graphrole
	touch $@

bench: all $(BENCH_PROGRAMS) $(BUILD)/bench/venv/installed
	$(if $(filter --r r,$(ARGS)),tools/bootstrap packages r)
	$(BENCH_PYTHON) bench/run.py --build $(BUILD) $(ARGS)

bench-packages: export KT_BUILD := $(abspath $(BUILD))
bench-packages: export R_LIBS := $(abspath $(BUILD))/bench/r
bench-packages: all $(BUILD)/bench/venv/installed
	$(BENCH_PYTHON) -m pip install --quiet .
	mkdir -p $(R_LIBS) && R CMD INSTALL --clean --library=$(R_LIBS) bindings/r
	$(BENCH_PYTHON) bench/run.py --build $(BUILD) --only packages $(ARGS)

bench-roles: all $(BUILD)/bench/venv/installed
	$(BENCH_PYTHON) bench/roles.py --build $(BUILD) $(ARGS)

bench-stability: all $(BUILD)/bench/venv/installed
	$(BENCH_PYTHON) bench/stability.py --build $(BUILD)

bench-knockouts: all $(BUILD)/bench/venv/installed
	$(BENCH_PYTHON) bench/knockouts.py --build $(BUILD) $(ARGS)
