# Real Pythia 8 and pyhepmc come as wheels from PyPI, into a virtual environment of their own.
STORED_VENV ?= build/stored/venv

$(STORED_VENV)/bin/python:
	$(PYTHON) -m venv $(STORED_VENV)
	$(STORED_VENV)/bin/pip install --only-binary :all: pythia8mc==8.317.2 pyhepmc==2.16.1 numpy || { rm $@; exit 1; }

.PHONY: test-pythia bench-stored
test-pythia: build/bin/poldis $(STORED_VENV)/bin/python
	PYTHONPATH=examples/python $(STORED_VENV)/bin/python -B tests/stored/with_pythia.py build/bin/poldis

bench-stored: build/bin/poldis $(STORED_VENV)/bin/python
	PYTHONPATH=examples/python $(STORED_VENV)/bin/python -B tests/bench/stored.py build/bin/poldis
