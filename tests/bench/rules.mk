SHARED ?= ../shared
BENCH = $(FC) -O2 -Ibuild/include -Jbuild/bench tests/bench/support.f90

.PHONY: bench
bench: lib build/regress/libreference.a build/regress/grids/.stamp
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
