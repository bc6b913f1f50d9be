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
bench-predictions: lib
	@sh .ci/need venv
	@test -d build/bench/env || python3 -m venv build/bench/env
	@build/bench/env/bin/python -m pip install --quiet --disable-pip-version-check hoppet==2.3.0
	@build/bench/env/bin/python tests/bench/predictions.py build/lib/libpoldis.so
