# The Python and R packages. Plain `make` needs neither language.

.PHONY: engine-flags wheel test-bindings
PYTHON ?= python3

# The engine's symbols stay inside the module, so that they cannot meet those of another libkt.
engine-flags:
	@echo $(abspath $(BUILD))/libkt.a -fopenmp -Wl,--exclude-libs,ALL -Wl,--as-needed $(DEPENDENCY_LIBS)

# One wheel for Python 3.11 and later, with all its libraries inside. It leaves out igraph, whose
# licence would then bind it.
WHEEL := $(abspath $(BUILD))/wheel
wheel:
	test -x $(WHEEL)/venv/bin/auditwheel || { $(PYTHON) -m venv $(WHEEL)/venv && \
		$(WHEEL)/venv/bin/python -m pip install --quiet auditwheel patchelf; }
	rm -rf $(WHEEL)/sources $(WHEEL)/plain $(WHEEL)/*.whl
	mkdir $(WHEEL)/sources
	cp -pR $(DISTRIBUTED) $(WHEEL)/sources
	IGRAPH=0 $(WHEEL)/venv/bin/python -m pip wheel --quiet --no-deps -w $(WHEEL)/plain $(WHEEL)/sources
	PATH="$(WHEEL)/venv/bin:$$PATH" auditwheel repair --strip $(WHEEL_ARGS) -w $(WHEEL) $(WHEEL)/plain/*.whl

test-bindings: all $(VENV)/installed
	CFLAGS='$(CFLAGS)' $(TEST_ENVIRONMENT) tests/bindings/run.sh $(BUILD) $(VENV)
