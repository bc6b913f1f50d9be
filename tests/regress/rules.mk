# make regress: libpoldis against the Fortran reference, or against ORIGINAL. See tests/regress/README.md.

SHARED ?= ../shared
ORIGINAL_TOLERANCE ?= 1e-5

REFERENCE_SOURCES = $(sort $(wildcard tests/regress/reference/*.f))
REFERENCE_INCLUDES = $(wildcard tests/regress/reference/*.inc)
REGRESS_SEEDS = $(basename $(notdir $(wildcard tests/regress/seeds/*.sed)))
REGRESS_ISOLATED = sh '$(CURDIR)/tests/regress/isolated'

# The recorded samples: events, A, Z, lepton and nucleon momenta, heavy flavour.
REGRESS_SAMPLES = proton neutron deuteron collider charm bottom
REGRESS_proton   = 4000 1 1 190    0 0
REGRESS_neutron  = 4000 1 0 190    0 0
REGRESS_deuteron = 4000 2 1 190    0 0
REGRESS_collider = 4000 1 1  10 -275 0
REGRESS_charm    = 2000 2 1 160    0 4
REGRESS_bottom   = 2000 1 1  10 -275 5

ifeq ($(strip $(ORIGINAL)),)
REGRESS_MODE = reference
regress: $(REGRESS_SEEDS:%=build/regress/seeded/steer-%)
else
REGRESS_MODE = original
endif

.PHONY: regress
regress: export SHARED := $(SHARED)
regress: export ORIGINAL_GRIDS := $(ORIGINAL_GRIDS)
regress: export ORIGINAL_TOLERANCE := $(ORIGINAL_TOLERANCE)
regress: $(addprefix build/regress/,steer-$(REGRESS_MODE) steer-libpoldis compare grids/.stamp) \
		$(patsubst %,build/regress/events/%.txt,$(REGRESS_SAMPLES) bad edges)
	@$(REGRESS_ISOLATED) sh tests/regress/run.sh $(REGRESS_MODE)

# The reference is always built at -O2, since "make bench" times it.
build/regress/reference/%.o: tests/regress/reference/%.f $(REFERENCE_INCLUDES) | compiler
	@mkdir -p $(@D)
	$(FC) -O2 -c $< -o $@

build/regress/libreference.a: $(REFERENCE_SOURCES:tests/%.f=build/%.o)
	rm -f $@ && $(AR) rcs $@ $^

# A copy of the reference with one error in it.
.SECONDARY: $(REGRESS_SEEDS:%=build/regress/seeded/%.o)
build/regress/seeded/%.o: tests/regress/seeds/%.sed $(REFERENCE_SOURCES) $(REFERENCE_INCLUDES) | compiler
	@mkdir -p $(@D)
	sed -f $< tests/regress/reference/*.f > $(@:.o=.f)
	$(FC) -Itests/regress/reference -c $(@:.o=.f) -o $@

# One steering object, linked against each implementation.
build/regress/steer.o: tests/regress/steer.f $(HEADERS) | compiler
	@mkdir -p $(@D)
	$(FC) $(FFLAGS) -Ibuild/include -c $< -o $@

build/regress/steer-libpoldis: build/regress/steer.o build/lib/libpoldis.a
	$(FC) $(FFLAGS) $< $(POLDIS_static) -o $@

build/regress/steer-reference: build/regress/steer.o build/regress/libreference.a
	$(FC) $(FFLAGS) $^ -o $@

build/regress/steer-original: build/regress/steer.o FORCE
	$(FC) $(FFLAGS) $< $(ORIGINAL) -o $@

build/regress/seeded/steer-%: build/regress/steer.o build/regress/seeded/%.o
	$(FC) $(FFLAGS) $^ -o $@

# Not with FFLAGS: -ffast-math there would hide NaNs.
build/regress/compare: tests/regress/compare.f | compiler
	@mkdir -p $(@D)
	$(FC) -O2 $< -o $@

build/regress/write-grids: tests/regress/grids.f $(REFERENCE_INCLUDES) $(HEADERS) \
		build/lib/libpoldis-pdflib.a build/lib/libpoldis.a
	@mkdir -p $(@D)
	$(FC) $(FFLAGS) -Ibuild/include $< build/lib/libpoldis-pdflib.a $(POLDIS_static) -o $@

build/regress/grids/.stamp: build/regress/write-grids
	@rm -rf $(@D) && mkdir $(@D)
	cd $(@D) && $(REGRESS_ISOLATED) ../write-grids > ../write-grids.log
	@touch $@

build/regress/record: tests/regress/record.f $(HEADERS) build/lib/libpoldis-gen.a build/lib/libpoldis.a
	@mkdir -p $(@D)
	$(FC) $(FFLAGS) -Ibuild/include $< build/lib/libpoldis-gen.a $(POLDIS_static) -o $@

$(REGRESS_SAMPLES:%=build/regress/events/%.txt): build/regress/events/%.txt: build/regress/record tests/regress/rules.mk
	@rm -rf $(@D)/$* && mkdir -p $(@D)/$*
	cd $(@D)/$* && echo $(REGRESS_$*) | $(REGRESS_ISOLATED) ../../record > ../$*.log
	@mv $(@D)/$*/events.txt $@ && rmdir $(@D)/$*

build/regress/events/bad.txt: tests/regress/events/bad.txt
	install -D -m 644 $< $@

build/regress/events/edges.txt: tests/regress/events/edges.awk
	@mkdir -p $(@D)
	LC_ALL=C awk -f $< > $@
