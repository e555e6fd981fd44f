# Finds the libraries. Each *_CFLAGS and *_LIBS can be set on make's command line instead.

PKG_CONFIG ?= pkg-config
PACKAGES := hwloc libzstd jansson zlib libarchive libxml-2.0 lapacke $(if $(filter 0,$(IGRAPH)),,igraph)
# Other people's headers are not held to our warnings.
as_system = $(patsubst -I%,-isystem %,$(filter-out -I/usr/include,$(1)))

# Debian keeps three builds of OpenBLAS and prefers the one on pthreads, which would start threads
# of its own under ours.
OPENBLAS_OPENMP := $(wildcard /usr/lib/$(shell $(CC) -print-multiarch 2>/dev/null)/openblas-openmp)
OPENBLAS_PACKAGE := $(if $(OPENBLAS_OPENMP),$(OPENBLAS_OPENMP)/pkgconfig/openblas.pc,openblas)
comma := ,
BLAS_CFLAGS ?= $(shell $(PKG_CONFIG) --silence-errors --cflags $(OPENBLAS_PACKAGE))
BLAS_LIBS ?= $(shell $(PKG_CONFIG) --silence-errors --libs $(OPENBLAS_PACKAGE)) \
	$(if $(OPENBLAS_OPENMP),-Wl$(comma)-rpath$(comma)$(OPENBLAS_OPENMP))

# GraphBLAS has a pkg-config file only from version 8.
ifdef GRAPHBLAS_PREFIX
GRAPHBLAS_LIBDIR := $(abspath $(dir $(firstword $(wildcard $(GRAPHBLAS_PREFIX)/lib*/libgraphblas.so \
	$(GRAPHBLAS_PREFIX)/lib/*/libgraphblas.so) $(GRAPHBLAS_PREFIX)/lib/.)))
GRAPHBLAS_CFLAGS ?= -I$(GRAPHBLAS_PREFIX)/include/suitesparse -I$(GRAPHBLAS_PREFIX)/include
GRAPHBLAS_LIBS ?= -L$(GRAPHBLAS_LIBDIR) -Wl,-rpath,$(GRAPHBLAS_LIBDIR) -lgraphblas
else
GRAPHBLAS_CFLAGS ?= $(shell $(PKG_CONFIG) --silence-errors --cflags GraphBLAS)
GRAPHBLAS_LIBS ?= $(or $(shell $(PKG_CONFIG) --silence-errors --libs GraphBLAS),-lgraphblas)
endif

PACKAGE_CFLAGS ?= $(shell $(PKG_CONFIG) --silence-errors --cflags $(PACKAGES))
PACKAGE_LIBS ?= $(shell $(PKG_CONFIG) --silence-errors --libs $(PACKAGES))
DEPENDENCY_CFLAGS := $(call as_system,$(GRAPHBLAS_CFLAGS) $(BLAS_CFLAGS) $(PACKAGE_CFLAGS))
DEPENDENCY_LIBS := $(strip $(GRAPHBLAS_LIBS) $(BLAS_LIBS) $(PACKAGE_LIBS) -lm)

CHECK_DEPENDENCIES = $(if $(PACKAGE_LIBS),true,$(PKG_CONFIG) --print-errors --short-errors $(PACKAGES); \
	echo 'Libraries are missing: run tools/bootstrap, or see docs/installing.md' >&2; exit 1)
