# Finds the libraries. Each *_CFLAGS and *_LIBS can be set on make's command line instead.

PKG_CONFIG ?= pkg-config
# igraph is used if it is new enough. Flags that are given in place of pkg-config's must include it.
IGRAPH_VERSION := $(shell $(PKG_CONFIG) --silence-errors --modversion igraph)
IGRAPH_FITS := $(or $(PACKAGE_LIBS),$(shell $(PKG_CONFIG) --atleast-version=0.10 igraph && echo yes))
IGRAPH ?= $(if $(IGRAPH_FITS),1,0)
PACKAGES := hwloc libzstd jansson zlib libarchive libxml-2.0 libcrypto lapacke $(if $(filter 0,$(IGRAPH)),,igraph)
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

IGRAPH_FAULT = $(if $(IGRAPH_VERSION),igraph $(IGRAPH_VERSION) is older than 0.10,igraph was not found)
CHECK_IGRAPH = $(if $(IGRAPH_FITS),true,$(if $(filter 0,$(IGRAPH)), \
	echo '$(IGRAPH_FAULT): kt is built without GML$(comma) LGL$(comma) Louvain and network drawings' >&2, \
	echo '$(IGRAPH_FAULT): leave out IGRAPH=1 to build without it' >&2; exit 1))

# Each library as pkg-config or the compiler knows it, and the Debian package that has it.
DEBIAN_PACKAGES := $(if $(filter file,$(origin PACKAGE_LIBS)),hwloc:libhwloc-dev libzstd:libzstd-dev \
	jansson:libjansson-dev zlib:zlib1g-dev libarchive:libarchive-dev libxml-2.0:libxml2-dev \
	libcrypto:libssl-dev lapacke:liblapacke-dev) \
	$(if $(filter file,$(origin BLAS_LIBS)),$(OPENBLAS_PACKAGE):libopenblas-openmp-dev)
CHECK_PACKAGES = missing=; for pair in $(DEBIAN_PACKAGES); do \
		$(PKG_CONFIG) --exists "$${pair%:*}" || missing="$$missing $${pair\#\#*:}"; done; \
	$(CC) $(CPPFLAGS) $(LIBRARY_INCLUDES) -E src/graph/graphblas.h >/dev/null 2>&1 || missing="$$missing libgraphblas-dev"; \
	test -z "$$missing" || { echo "kt needs libraries that are missing. On Debian or Ubuntu: apt install$$missing" >&2; \
		echo 'For other systems, see docs/installing.md' >&2; exit 1; }

# Its header's own macros tell, since it may have no pkg-config file.
CHECK_GRAPHBLAS = $(CC) $(CPPFLAGS) $(LIBRARY_INCLUDES) -E -dM src/graph/graphblas.h 2>/dev/null | awk ' \
	$$2 == "GxB_IMPLEMENTATION_MAJOR" { major = $$3 } $$2 == "GxB_IMPLEMENTATION_MINOR" { minor = $$3 } \
	END { if (100 * major + minor >= 704) exit; \
		print "kt needs SuiteSparse:GraphBLAS 7.4 or later, but found " (major ? major "." minor : "none") \
			"; GRAPHBLAS_PREFIX names another"; exit 1 }' >&2

CHECK_DEPENDENCIES = $(CHECK_IGRAPH); $(CHECK_PACKAGES); $(CHECK_GRAPHBLAS)
