SHARED ?= ../shared
BENCH = $(FC) -O2 -Ibuild/include -Jbuild/bench tests/bench/support.f90

.PHONY: bench bench-job
bench-job: lib
	@mkdir -p build/bench
	@$(if $(LEPTO_LIBS),,echo 'SKIPPED: the whole job, for LEPTO_LIBS does not name a build of real LEPTO')
	@$(if $(LEPTO_LIBS),$(BENCH) tests/bench/job.f90 $(GENERATOR) $(POLDIS) -o build/bench/job)
	@$(if $(LEPTO_LIBS),cd build/bench && sh ../../tests/bench/job.sh "$(abspath $(SHARED))")

bench: bench-job lib build/regress/libreference.a build/regress/grids/.stamp
	@mkdir -p build/bench && rm -f build/bench/structm-pdflib
	@$(BENCH) tests/bench/legacy.f90 $(POLDIS) -o build/bench/legacy
	@$(BENCH) tests/bench/legacy.f90 build/regress/libreference.a -o build/bench/legacy-reference
	@$(BENCH) -fopenmp tests/bench/arrays.f90 $(POLDIS) -o build/bench/arrays
	@$(BENCH) tests/bench/structm.f90 build/lib/libpoldis-pdflib.a $(POLDIS) -o build/bench/structm
	@$(if $(PDFLIB_LIBS),$(BENCH) tests/bench/structm.f90 $(PDFLIB_LIBS) $(POLDIS) -o build/bench/structm-pdflib)
	@$(BENCH) tests/bench/record.f90 build/lib/libpoldis-gen.a $(POLDIS) -o build/bench/record
	@cd build/bench && sh ../../tests/bench/run.sh "$(abspath $(SHARED))" > results.txt
	@awk -f tests/bench/report.awk build/bench/results.txt

.PHONY: bench-predictions
bench: bench-predictions
bench-predictions: python-package
	@$(PIP_INSTALL) hoppet==2.3.0
	@$(IN_VENV) python tests/bench/predictions.py > build/python/predictions.txt
	@grep -E '^(poldis|HOPPET:)' build/python/predictions.txt

.PHONY: bench-projection
bench: bench-projection
bench-projection: build/bin/poldis
	@mkdir -p build/bench && cd build/bench && bash ../../tests/bench/projection.sh "$(abspath $(SHARED))"
