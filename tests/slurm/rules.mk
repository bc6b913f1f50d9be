.PHONY: test-slurm
test-slurm: all
	@sh .ci/need slurmctld munged ip
	@mkdir -p build/slurm
	$(FC) $(FFLAGS) examples/inclusive.f $(GENERATOR) build/lib/libpoldis.a -lpthread -ldl -lm -o build/slurm/inclusive
	unshare --net --pid --fork --mount-proc sh tests/slurm/run.sh
