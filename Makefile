# The front door to the CMake build. `make help` lists the targets; docs/install.md has the rest.

BUILD ?= build
PREFIX ?= /usr/local
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
FUZZ_SECONDS ?= 600
# apt's Python packages belong to the system's interpreter, whichever one comes first on PATH.
PYTHON ?= $(if $(wildcard /etc/debian_version),/usr/bin/python3,python3)
export NO_INSTALL DESTDIR PYTHON

packages = @scripts/install-packages.sh
# $(call configure,FOLDER,OPTIONS) and $(call build,FOLDER,TARGETS)
configure = cmake -S . -B "$(1)" --log-level=NOTICE $(2) $(CMAKE_FLAGS)
build = env MAKEFLAGS=--no-print-directory cmake --build "$(1)" --parallel $(JOBS) --target $(2)
# `sudo make install` builds as the user, since root's files in their folder would stop later builds.
as_owner = $(if $(SUDO_USER),$(shell find $(firstword $(wildcard $(BUILD)) .) -prune \
    -user "$(SUDO_USER)" -exec echo sudo -u "$(SUDO_USER)" \;))

# Tests run side by side, so idle threads must sleep, and NumPy's BLAS needs none.
test_environment = OMP_WAIT_POLICY=passive OPENBLAS_NUM_THREADS=1 \
    LGF_BUILD_DIR="$$(cd "$(1)" && pwd)"
ctest = ctest --test-dir "$(1)" --parallel $(JOBS) --output-on-failure --no-tests=error
pytest = $(PYTHON) -m pytest --numprocesses $(JOBS) --maxprocesses 8 --dist loadfile
# -g1 compiles a fifth faster than -g, and still names the line of a finding. -Og runs too slowly.
sanitizers = -O1 -g1 -fno-omit-frame-pointer -fsanitize=address,undefined -fno-sanitize-recover=all
# A finding exits with 99, which no test expects of a program.
sanitized_environment = $(call test_environment,$(BUILD)/sanitize) LGF_SANITIZED=1 \
    UBSAN_OPTIONS=print_stacktrace=1:exitcode=99 ASAN_OPTIONS=allocator_may_return_null=1:exitcode=99

.PHONY: all paper check test bench install package lint sanitize cross fuzz clean help
# The targets share one build folder and one apt lock. Each of them is parallel inside.
.NOTPARALLEL:

all: ## the library and the programs, into build/lib and build/bin
	$(packages) build formats
	$(call configure,$(BUILD))
	$(call build,$(BUILD),lgf_products)

paper: ## the paper's table and figures, into results/
check: ## recompute the results, and fail if any has moved
paper check:
	$(packages) build plots
	$(call configure,$(BUILD))
	$(call build,$(BUILD),lgf_products)
	$(MAKE) -f Makefile.paper BUILD=$(BUILD) $@

test: ## every test
	$(packages) build formats plots test package
	$(call configure,$(BUILD),-DLGF_TESTS=ON)
	$(call build,$(BUILD),all)
	$(call test_environment,$(BUILD)) $(call ctest,$(BUILD))
	$(call test_environment,$(BUILD)) $(pytest)

bench: ## the speed and memory benchmarks
	$(packages) build bench
	$(call configure,$(BUILD),-DLGF_BENCH=ON)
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
	$(packages) build formats package
	$(call configure,$(BUILD))
	$(call build,$(BUILD),lgf_products)
	cd "$(BUILD)" && cpack

lint: ## the formatter's check and the linters, on all C, C++, Python and shell
	$(packages) build formats test bench lint
	$(call configure,$(BUILD)/lint,-DLGF_TESTS=ON -DLGF_BENCH=ON)
	scripts/lint.sh "$(BUILD)/lint" $(JOBS)

# The packaging tests build libraries of their own, without sanitizers, so they are left to `test`.
# Python loads a sanitized library only with the runtime preloaded, and itself frees little at exit.
sanitize: ## the tests under AddressSanitizer and UndefinedBehaviorSanitizer
	$(packages) build formats plots test
	$(call configure,$(BUILD)/sanitize,-DLGF_TESTS=ON -DCMAKE_BUILD_TYPE=Sanitize \
	    -DCMAKE_C_FLAGS="$(sanitizers)")
	$(call build,$(BUILD)/sanitize,all)
	$(sanitized_environment) $(call ctest,$(BUILD)/sanitize)
	$(sanitized_environment) $(pytest) -m "not packaging and not in_process"
	$(sanitized_environment):detect_leaks=0 LD_PRELOAD="$$($(CC) -print-file-name=libasan.so)" \
	    $(PYTHON) -m pytest -m in_process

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
