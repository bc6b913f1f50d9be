# Everything in Python runs in one environment under build/, which these rules set up.
PYTHON ?= python3
VENV = build/python/env
IN_VENV = PATH="$(CURDIR)/$(VENV)/bin:$$PATH" PYTHONPYCACHEPREFIX="$(CURDIR)/build/python/cache"
PIP_INSTALL = $(VENV)/bin/python -m pip install --quiet --no-compile --disable-pip-version-check

.PHONY: wheel python-package run-python test-python test-python-slow lint-python bench-python

$(VENV)/.created:
	@PYTHON=$(PYTHON) sh .ci/need venv
	$(PYTHON) -m venv $(VENV)
	$(PIP_INSTALL) 'maturin>=1.9.4,<2' numpy
	@touch $@

$(VENV)/.tests $(VENV)/.examples: $(VENV)/.%: %/python/requirements.txt $(VENV)/.created
	$(PIP_INSTALL) -r $<
	@touch $@

# Zig links the module against glibc 2.28, whatever this machine has, and maturin refuses a newer symbol.
$(VENV)/.zig: $(VENV)/.created
	$(PIP_INSTALL) 'ziglang>=0.13,<0.16'
	@touch $@

wheel: $(VENV)/.zig
	@rm -rf build/wheels
	$(IN_VENV) maturin build --quiet --zig --compatibility manylinux_2_28 --target-dir $(CARGO_TARGET_DIR) --out build/wheels

python-package: wheel
	$(PIP_INSTALL) --force-reinstall --no-deps build/wheels/*.whl

SCRIPT = $(or $(wildcard examples/python/$(EXAMPLE).py),$(error examples/python has no "$(EXAMPLE)". Set EXAMPLE to hadrons, open_charm, many_files or friend_tree))
run-python: $(VENV)/.examples python-package
	@mkdir -p build/examples
	$(IN_VENV) python $(SCRIPT) --output build/examples/$(EXAMPLE) $(ARGS)

test-python: lib $(VENV)/.tests python-package
	$(IN_VENV) pytest -q -m 'not slow' $(ARGS)

test-slow: test-python-slow
test-python-slow: $(VENV)/.tests $(VENV)/.examples python-package
	@sh .ci/need git
	$(IN_VENV) pytest -q -m slow $(ARGS)

lint-python: $(VENV)/.tests
	$(IN_VENV) ruff check src examples tests
	$(IN_VENV) ruff format --check src examples tests
	$(IN_VENV) mypy

bench: bench-python
bench-python: lib $(VENV)/.tests python-package
	@$(IN_VENV) PYTHONPATH=tests/python python tests/bench/python.py
	@$(IN_VENV) PYTHONPATH=tests/python python tests/bench/edm4eic.py
