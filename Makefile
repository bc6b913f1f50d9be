# make run        build, then run the inclusive example (EXAMPLE=..., LEPTO_LIBS="...", LINK=shared)
# make test       build and run the tests (LEPTO_LIBS="..." adds those with real LEPTO)
# make test-slow  install from a tarball and from git, and run the README and the tutorial
# make test-long  weigh more than 2^31 events, which takes half an hour
# make test-mutations  check that a flipped sign in the physics fails a test
# make test-slurm run the Slurm example on a private one-node Slurm (as root)
# make test-pythia weigh events of real Pythia 8, from PyPI; make bench-stored times that
# make wheel      build the Python package into build/wheels
# make run-python run a Python example (EXAMPLE=hadrons, open_charm or many_files; ARGS="...")
# make install    install under PREFIX (and DESTDIR)
# make regress    compare with the Fortran reference, event by event (ORIGINAL="...")
# make bench      time the library (LEPTO_LIBS="..." adds a whole job, and PDFLIB_LIBS="..." PDFLIB)
# make pictures   redraw docs/pictures (LEPTO_LIBS="..." is needed)
# make dist       pack the source (VENDOR=1 adds the crates, for machines with no network)

PREFIX ?= /usr/local
EXAMPLE ?= inclusive
LINK ?= static
CARGO ?= cargo
CARGO_TARGET_DIR ?= target
FFLAGS ?= -O2
ifeq ($(origin FC),default)
FC = gfortran
endif

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
RELEASE = $(CARGO_TARGET_DIR)/release
# The command has a profile of its own, so that its dependencies stay out of libpoldis.
COMMAND = $(CARGO_TARGET_DIR)/command/poldis
AS_COMMAND = --locked --profile command --target-dir $(CARGO_TARGET_DIR)

# build/ is laid out like an installation.
HEADERS = $(addprefix build/,$(wildcard include/*)) build/include/poldis.mod
LIBRARIES = $(addprefix build/lib/libpoldis,.a .so -gen.a -pdflib.a)
# What LEPTO calls in CERNLIB. The shared library lacks them, for there they would hide a real CERNLIB's.
CERNLIB = $(patsubst %,build/obj/%.o,timex divon intgrl partn riwiad)
COMPILE = $(CC) -O2 -fPIC -Wall -Wextra -c

POLDIS_static = build/lib/libpoldis.a -lpthread -ldl -lm
POLDIS_shared = -Lbuild/lib -lpoldis -Wl,-rpath,'$$ORIGIN/../lib'
POLDIS = $(or $(POLDIS_$(LINK)),$(error LINK is "$(LINK)", but must be static or shared))
# Our PDFLIB stand-in comes last, so it is used only if LEPTO_LIBS has no PDFLIB.
GENERATOR = $(if $(LEPTO_LIBS),$(LEPTO_LIBS) build/lib/libpoldis-pdflib.a,build/lib/libpoldis-gen.a)

.PHONY: all lib run test test-slow test-long install dist crates clean compiler FORCE
.DELETE_ON_ERROR:

all: lib build/bin/poldis
lib: $(LIBRARIES) $(HEADERS)

compiler:
	@sh .ci/need gfortran

$(RELEASE)/libpoldis.a: FORCE | compiler
	$(CARGO) build --release --locked --lib --target-dir $(CARGO_TARGET_DIR)

$(COMMAND): FORCE | compiler
	$(CARGO) build $(AS_COMMAND) --features cli --bin poldis

build/bin/poldis: $(COMMAND)
	install -D $< $@

build/lib/libpoldis.so: $(RELEASE)/libpoldis.a
	install -D $(RELEASE)/libpoldis.so $@.0
	ln -sf libpoldis.so.0 $@

# Cargo's archive is only an ingredient. It is made into one object that shows nothing but the
# shared library's exports, so that it links in any order and beside other Rust libraries, and in
# which the symbols that a program or its generator may also define are weak. /LEPTOU/ is left out of
# that object, for the reason in fortran-shim/leptou.c.
WEAK = poldisu_ rpar_ polintl_ polini_
build/lib/libpoldis.a: $(RELEASE)/libpoldis.a build/lib/libpoldis.so $(CERNLIB) fortran-shim/leptou.c
	@mkdir -p build/obj
	nm -D --defined-only build/lib/libpoldis.so | awk '$$3 !~ /^_/ { print $$3 }' > build/obj/exports
	objcopy -R .llvmbc -R .llvmcmd --localize-symbol=leptou_ $< build/obj/cargo.a
	ld -r --gc-sections --force-group-allocation $$(sed 's/^/-u /' build/obj/exports) build/obj/cargo.a -o build/obj/poldis.o
	objcopy --strip-debug --keep-global-symbols=build/obj/exports build/obj/poldis.o
	nm -u build/obj/poldis.o | awk '{ print $$NF }' > build/obj/imports
	objcopy $(WEAK:%=--weaken-symbol=%) --strip-unneeded-symbols=build/obj/imports build/obj/poldis.o
	$(COMPILE) fortran-shim/leptou.c -o build/obj/leptou.o
	rm -f $@ && $(AR) rcs $@ build/obj/poldis.o build/obj/leptou.o $(CERNLIB)

build/lib/libpoldis-pdflib.a: $(CERNLIB)
build/lib/libpoldis-%.a: fortran-shim/%.c | compiler
	@mkdir -p build/obj build/lib
	$(COMPILE) $< -o build/obj/$*.o
	rm -f $@ && $(AR) rcs $@ build/obj/$*.o $(filter %.o,$^)

$(CERNLIB): build/obj/%.o: fortran-shim/cernlib.c | compiler
	@mkdir -p build/obj
	$(COMPILE) -DIS_$* -DROUTINE=$*_ -DTITLE=\"$$(echo $* | tr a-z A-Z)\" $< -o $@

build/include/%: include/%
	@install -D -m 644 $< $@

build/include/poldis.mod: include/poldis.f90 | compiler
	@mkdir -p build/include
	gfortran -std=f2003 -fsyntax-only -Jbuild/include $< && touch $@

SOURCE = $(or $(wildcard examples/$(EXAMPLE).f examples/$(EXAMPLE).f90),$(error examples/ has no Fortran program "$(EXAMPLE)"))
run: lib
	@mkdir -p build/examples
	$(FC) $(FFLAGS) -Ibuild/include $(SOURCE) $(GENERATOR) $(POLDIS) -o build/examples/$(EXAMPLE)
	build/examples/$(EXAMPLE)

# The tests that need one of these are skipped if it is missing and cannot be installed.
TEST_TOOLS = libclang g++ gold lld static-libraries cmake pkg-config venv xz zstd bzip2
HEADER_CHECK = $$(sh .ci/need --check libclang 2>/dev/null && echo ,header-check)
test: all
	@sh .ci/need $(TEST_TOOLS) 2>/dev/null || true
	$(CARGO) test $(AS_COMMAND) --features cli$(HEADER_CHECK) --lib
	$(CARGO) test $(AS_COMMAND) --features cli --test programs
	$(CARGO) test $(AS_COMMAND) --features cli --doc
	@if $(MAKE) -s $(VENV)/.tests; then $(MAKE) test-python; else \
		echo 'SKIPPED: the Python tests. They need PyPI, and Python 3.10 or later, as in PYTHON=python3.12'; fi
	@sh .ci/need --check $(TEST_TOOLS) || true

LONG_TEST = past_two_to_the_31_events
test-slow: all
	@sh .ci/need git cmake pkg-config
	$(CARGO) test $(AS_COMMAND) --features cli --test programs -- --ignored --test-threads 4 --skip $(LONG_TEST)

test-long: all
	$(CARGO) test $(AS_COMMAND) --features cli --test programs -- --ignored $(LONG_TEST)

# The directories reach the script as variables, so that no character in them means anything.
install: export POLDIS_PREFIX = $(value PREFIX)
install: export POLDIS_DESTDIR = $(value DESTDIR)
install: all
	@sh fortran-shim/packaging/install.sh $(VERSION)

DIST = .ci .gitignore Cargo.lock Cargo.toml LICENSE-APACHE LICENSE-MIT Makefile README.md \
	build.rs data docs examples fortran-shim include pyproject.toml src tests \
	$(wildcard CHANGELOG.md CITATION.cff)
dist: $(if $(VENDOR),crates)
	@mkdir -p build
	tar czf build/poldis-$(VERSION).tar.gz --owner=0 --group=0 --exclude=__pycache__ --transform 's,^,poldis-$(VERSION)/,' \
		$(DIST) $(if $(VENDOR),-C build/crates .cargo vendor)

# Cargo prints the settings that make it take the crates from vendor/.
crates:
	@rm -rf build/crates && mkdir -p build/crates/.cargo
	cd build/crates && $(CARGO) vendor --locked --manifest-path ../../Cargo.toml vendor > .cargo/config.toml

clean:
	rm -rf build
	$(CARGO) clean --target-dir $(CARGO_TARGET_DIR)

include $(wildcard tests/*/rules.mk docs/*/rules.mk)
