.PHONY: test-mutations
test-mutations: | compiler
	CARGO="$(CARGO)" sh tests/mutations/run.sh
