# The front door to the CMake build. `make help` lists the targets; docs/install.md has the rest.

BUILD ?= build
PREFIX ?= /usr/local
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
FUZZ_SECONDS ?= 600
# The active conda environment, if the compiler is its own. It then takes the place of apt.
LGF_CONDA := $(if $(CONDA_PREFIX),$(if $(findstring $(CONDA_PREFIX)/bin/,\
    $(shell command -v $(firstword $(CC)))),$(CONDA_PREFIX)))
# conda activates "base" unasked, so that alone is no choice of an interpreter.
environment = $(or $(VIRTUAL_ENV),$(LGF_CONDA),\
    $(if $(filter-out base,$(CONDA_DEFAULT_ENV)),$(CONDA_PREFIX)))
# apt's Python packages belong to the system's interpreter, whichever one comes first on PATH.
PYTHON ?= $(or $(if $(environment),$(wildcard $(environment)/bin/python3)),\
    $(if $(wildcard /etc/debian_version),/usr/bin/python3,python3))
export NO_INSTALL DESTDIR PYTHON LGF_CONDA

packages = @scripts/install-packages.sh
# $(call configure,FOLDER,OPTIONS) and $(call build,FOLDER,TARGETS)
configure = scripts/configure.sh "$(1)" $(2) $(CMAKE_FLAGS)
build = env MAKEFLAGS=--no-print-directory cmake --build "$(1)" --parallel $(JOBS) --target $(2)
with_mpi = $$(command -v $(if $(LGF_CONDA),"$(LGF_CONDA)"/bin/)mpicc >/dev/null && echo -DLGF_MPI=ON)
# `sudo make install` builds as the user, since root's files in their folder would stop later builds.
as_owner = $(if $(SUDO_USER),$(shell find $(firstword $(wildcard $(BUILD)) .) -prune \
    -user "$(SUDO_USER)" -exec echo sudo -u "$(SUDO_USER)" \;))

# Tests run side by side, so idle threads must sleep, and NumPy's BLAS needs none.
test_environment = OMP_WAIT_POLICY=passive OPENBLAS_NUM_THREADS=1 \
    LGF_BUILD_DIR="$$(cd "$(1)" && pwd)"
# The tests are the files that TESTS names, or else all, less the C ones that match CTEST_EXCLUDE.
c_files = $(foreach file,$(filter %.c,$(TESTS)),$(or $(wildcard $(file)),$(error there is no $(file))))
space = $(subst ,, )
c_names = $(basename $(notdir $(c_files)))
c_tests = $(subst $(space),|,$(c_names))
test_targets = $(if $(TESTS),lgf_for_pytest $(c_names),all)
python_tests = $(filter-out %.c,$(TESTS))
ctest = $(if $(TESTS),$(if $(c_tests),,true)) ctest --test-dir "$(1)" --parallel $(JOBS) \
    $(if $(CTEST_EXCLUDE),--exclude-regex '$(CTEST_EXCLUDE)') \
    --output-on-failure --no-tests=error $(if $(c_tests),--tests-regex '^($(c_tests))$$')
pytest = $(if $(TESTS),$(if $(python_tests),,true)) $(PYTHON) -m pytest $(python_tests)
in_parallel = --numprocesses $(JOBS) --maxprocesses 8 --dist loadfile
# pytest exits with 5 if it has nothing to run, as when no file of TESTS has a marker.
or_none = $(if $(TESTS),|| [ $$? = 5 ])
# -g1 compiles a fifth faster than -g, and still names the line of a finding. -Og compiles faster
# than -O1 and runs slower, which pays for a few tests and not for all.
sanitizers = $(if $(TESTS),-Og,-O1) -g1 -fno-omit-frame-pointer -fsanitize=address,undefined \
    -fno-sanitize-recover=all
# A finding exits with 99, which no test expects of a program. Recording four calls for each
# allocation, and not thirty, finds the same faults sooner. The check of definitions is for C++.
sanitized_environment = $(call test_environment,$(BUILD)/sanitize) LGF_SANITIZED=1 \
    UBSAN_OPTIONS=print_stacktrace=1:exitcode=99 \
    ASAN_OPTIONS=allocator_may_return_null=1:exitcode=99:malloc_context_size=4:detect_odr_violation=0

.PHONY: all mpi paper check test bench install package wheel lint sanitize cross fuzz clean help
# The targets share one build folder and one apt lock. Each of them is parallel inside.
.NOTPARALLEL:

all: ## the library and the programs, into build/lib and build/bin
	$(packages) build formats
	$(call configure,$(BUILD))
	$(call build,$(BUILD),lgf_products)

mpi: ## those, with liblgf_mpi and lgf-solve-mpi
	$(packages) build formats mpi
	$(call configure,$(BUILD),-DLGF_MPI=ON)
	$(call build,$(BUILD),lgf_products)

paper: ## the paper's table and figures, into results/
check: ## recompute the results, and fail if any has moved
paper check:
	$(packages) build plots
	$(call configure,$(BUILD))
	$(call build,$(BUILD),lgf_products)
	$(MAKE) -f Makefile.paper BUILD=$(BUILD) $@

test: ## every test
	$(packages) build formats plots test mpi mpi4py package wheel
	$(call configure,$(BUILD),-DLGF_TESTS=ON $(with_mpi))
	$(call build,$(BUILD),$(test_targets))
	$(call test_environment,$(BUILD)) $(call ctest,$(BUILD))
	$(call test_environment,$(BUILD)) $(pytest) $(in_parallel)

bench: ## the speed and memory benchmarks
	$(packages) build bench mpi
	$(call configure,$(BUILD),-DLGF_BENCH=ON $(with_mpi))
	$(call build,$(BUILD),lgf_products lgf-bench)
	$(BUILD)/bin/lgf-bench $(BENCH_FLAGS)

install: ## install under PREFIX, staged in DESTDIR if that is set
	$(packages) build formats plots
	$(as_owner) $(call configure,$(BUILD))
	$(as_owner) $(call build,$(BUILD),lgf_products)
	@rm -f "$(BUILD)/install_manifest.txt"
	cmake --install "$(BUILD)" --prefix "$(patsubst ~/%,$(HOME)/%,$(PREFIX))"
# Linux finds a new library in the system's folders only through its cache.
	$(if $(DESTDIR),,$(if $(filter /usr /usr/local,$(PREFIX:/=)),[ ! -w /etc/ld.so.cache ] || ldconfig))

package: ## a Debian package, into build/
	$(if $(LGF_CONDA),$(error a Debian package needs Debian's libraries; leave the conda environment))
	$(packages) build formats package
	$(call configure,$(BUILD))
	$(call build,$(BUILD),lgf_products)
	cd "$(BUILD)" && cpack

wheel: ## a wheel for every Python 3, with the programs and their libraries, into dist/
	$(packages) wheel
	rm -rf "$(BUILD)/wheel"
# By way of a source archive, so that nothing from an earlier build gets in.
	$(PYTHON) -c 'import setuptools.build_meta as meta; meta.build_sdist("$(BUILD)/wheel")' >/dev/null
	$(PYTHON) -m pip wheel --no-build-isolation --no-index --no-deps --no-cache-dir \
	    --wheel-dir "$(BUILD)/wheel" "$(BUILD)"/wheel/*.tar.gz
	$(PYTHON) scripts/bundle_wheel.py "$(BUILD)"/wheel/*.whl dist

lint: ## the formatter's check and the linters, on all C, C++, Python and shell
	$(packages) build formats test mpi lint
	$(call configure,$(BUILD)/lint,-DLGF_TESTS=ON -DLGF_BENCH=ON $(with_mpi))
	scripts/lint.sh "$(BUILD)/lint" $(JOBS)

# The packaging tests build libraries of their own, without sanitizers, so they are left to `test`.
# Python loads a sanitized library only with the runtime preloaded, and itself frees little at exit.
sanitize: ## the tests under AddressSanitizer and UndefinedBehaviorSanitizer
	$(packages) build formats plots test mpi
	$(call configure,$(BUILD)/sanitize,-DLGF_TESTS=ON $(with_mpi) -DCMAKE_BUILD_TYPE=Sanitize \
	    -DCMAKE_C_FLAGS="$(sanitizers)")
	$(call build,$(BUILD)/sanitize,$(test_targets))
	$(sanitized_environment) $(call ctest,$(BUILD)/sanitize)
	$(sanitized_environment) $(pytest) $(in_parallel) -m "not packaging and not in_process" $(or_none)
	$(sanitized_environment):detect_leaks=0 LD_PRELOAD="$$($(CC) -print-file-name=libasan.so)" \
	    $(pytest) $(in_parallel) -m in_process $(or_none)

cross: ## compile the library for 64-bit ARM
	$(packages) build cross
	$(call configure,$(BUILD)/aarch64,--toolchain "$(CURDIR)/cmake/aarch64.cmake" \
	    -DLGF_PROGRAMS=OFF -DLGF_WERROR=ON)
	$(call build,$(BUILD)/aarch64,lgf_static)

fuzz: ## fuzz each file reader for FUZZ_SECONDS
	$(packages) build fuzz
	$(call configure,$(BUILD)/fuzz,-DLGF_FUZZ=ON -DLGF_FUZZ_SECONDS=$(FUZZ_SECONDS) \
	    -DCMAKE_C_COMPILER=clang -DCMAKE_BUILD_TYPE=Sanitize \
	    -DCMAKE_C_FLAGS="$(sanitizers) -fsanitize=fuzzer-no-link -Wno-pass-failed")
	$(call build,$(BUILD)/fuzz,fuzz)

clean: ## remove the build folder
	scripts/clean.sh "$(BUILD)"

help: ## this list
	@sed -n 's/^\([a-z]*\):.*## /\1|/p' Makefile | awk -F'|' '{printf "make %-9s %s\n", $$1, $$2}'
