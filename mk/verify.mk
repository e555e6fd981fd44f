# Formatting and static checks, of the tests and benchmarks too.

.PHONY: lint format lint-format lint-bindings lint-layout lint-python lint-r lint-shell lint-web
# The headers of past releases stay as they were.
C_FILES := $(shell find include src tools tests bench examples bindings -name '*.[ch]' \
	! -path 'tests/released/*/include/*')
TIDIED := $(addprefix tidy/,$(filter %.c,$(C_FILES)))
SHELL_FILES := .ci/run tools/bootstrap tools/slurm/* tests/*.sh tests/races/*.sh tests/bindings/*.sh bindings/r/configure bindings/r/cleanup \
	tests/released/*/*.sh \
	examples/*.sh mk/*.sh datasets/download packaging/make-deb packaging/completion.bash

BINDING_INCLUDES = -Ibindings/common -DPy_LIMITED_API=0x030b0000 $(call as_system,$(shell R CMD config --cppflags) \
	-I$(shell $(PYTHON) -c 'import sysconfig; print(sysconfig.get_path("include"))'))

lint: lint-format lint-bindings lint-layout lint-python lint-r lint-shell lint-web $(TIDIED)

lint-format:
	clang-format --dry-run --Werror $(C_FILES)

# pip and R compile these with flags of their own, so kt's warnings are applied here.
lint-bindings:
	$(CC) -fsyntax-only -std=c11 -D_GNU_SOURCE $(WARNINGS) -Werror -Iinclude $(BINDING_INCLUDES) \
		$(filter bindings/%.c,$(C_FILES))

lint-layout:
	python3 mk/check_layout.py

lint-python: $(VENV)/installed
	$(VENV)/bin/ruff check --quiet --no-cache bench bindings mk tests setup.py
	$(VENV)/bin/ruff format --quiet --no-cache --diff bench bindings mk tests setup.py
	$(VENV)/bin/mypy --cache-dir $(BUILD)/mypy bench mk bindings/python/kt setup.py

lint-r: export LC_ALL := C.UTF-8
lint-r:
	Rscript -e 'options(lintr.linter_file = normalizePath("bindings/r/.lintr"))' \
		-e 'found <- unlist(lapply(commandArgs(TRUE), lintr::lint), recursive = FALSE)' \
		-e 'for (one in found) print(one); quit(status = length(found) > 0)' \
		bench/*.R bindings/r/R/*.R bindings/r/tests/*.R bindings/r/vignettes/*.Rmd

lint-shell:
	shellcheck $(SHELL_FILES)

# Debian keeps its modules where other builds of node do not look.
lint-web: export NODE_PATH := /usr/share/nodejs
lint-web:
	eslint --format unix --no-eslintrc --config mk/eslint.json $(filter %.js,$(WEB_FILES))
	eslint --format unix --no-eslintrc --config mk/eslint.json --env node mk/check_style.js
	node mk/check_style.js $(filter %.css,$(WEB_FILES))

# A budget of paths keeps the analyser to a second or two a file.
$(TIDIED): tidy/%:
	@clang-tidy --quiet $* -- -std=c11 -D_GNU_SOURCE -fopenmp -fno-caret-diagnostics $(LIBRARY_INCLUDES) \
		$(if $(filter bindings/%,$*),$(BINDING_INCLUDES)) $(if $(filter tests/races/%,$*),-Itests/races) $(MPI_CFLAGS) -Xclang -analyzer-config -Xclang max-nodes=20000

format: $(VENV)/installed
	clang-format -i $(C_FILES)
	$(VENV)/bin/ruff format --quiet --no-cache bench bindings mk tests setup.py
