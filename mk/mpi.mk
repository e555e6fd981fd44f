# `make mpi`. Nothing else needs MPI.

.PHONY: mpi
MPICC ?= mpicc
MPI_CFLAGS ?= $(call as_system,$(shell $(MPICC) --showme:compile))
MPI_LIBS ?= $(shell $(MPICC) --showme:link)
MPI_COMMANDS := $(MPI_NAMES:%=$(BUILD)/%)
MPI_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard src/mpi/*.c) tools/mpi/launch.c)

mpi: $(MPI_COMMANDS)

$(MPI_OBJECTS) $(MPI_COMMANDS:$(BUILD)/%=$(BUILD)/tools/mpi/%.o): $(BUILD)/%.o: %.c $(BUILD)/settings
	@mkdir -p $(@D)
	$(COMPILE) $(LIBRARY_INCLUDES) $(MPI_CFLAGS)

$(MPI_COMMANDS): $(BUILD)/%: $(BUILD)/tools/mpi/%.o $(MPI_OBJECTS) $(BUILD)/libcli.a $(BUILD)/libkt.a
	$(LINK) $^ $(DEPENDENCY_LIBS) $(MPI_LIBS)
