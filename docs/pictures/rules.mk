SHARED ?= ../shared
PICTURE_PROGRAM = $(FC) -O2 -Ibuild/include

.PHONY: pictures
pictures: lib
	@sh .ci/need gnuplot
	@mkdir -p build/pictures
	$(PICTURE_PROGRAM) docs/pictures/partonic.f90 $(POLDIS) -o build/pictures/partonic
	cd build/pictures && ./partonic > partonic.txt && gnuplot ../../docs/pictures/partonic.gp
	cp build/pictures/partonic.png docs/pictures
	@test -n "$(LEPTO_LIBS)" || { echo 'The other pictures need real LEPTO: give LEPTO_LIBS="...".' >&2; exit 1; }
	@test -d "$(SHARED)/measured" || { echo "The other pictures need COMPASS's, SMC's and PEPSI's numbers in $(SHARED)." >&2; exit 1; }
	$(PICTURE_PROGRAM) docs/pictures/bins.f90 $(GENERATOR) $(POLDIS) -o build/pictures/bins
	cd build/pictures && sh ../../docs/pictures/compare.sh "$(abspath $(SHARED))"
	$(PICTURE_PROGRAM) docs/pictures/identified.f90 $(GENERATOR) $(POLDIS) -o build/pictures/identified
	cd build/pictures && sh ../../docs/pictures/identified.sh "$(abspath $(SHARED))"
	cp build/pictures/*.png docs/pictures
