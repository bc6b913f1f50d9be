# make test-mutations  check that src/physics_checks.rs notices a wrong sign or factor
.PHONY: test-mutations
test-mutations: | compiler
	CARGO="$(CARGO)" sh tests/mutations/run.sh
