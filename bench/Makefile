# Side-by-side runs against other programs; docs/performance.md has the figures.
export CGO_ENABLED = 0

TOOLS ?= $(abspath ../.tools)
VENV  ?= $(TOOLS)/bench-venv

.PHONY: all modes invert

all: modes invert

modes: $(VENV)/.installed
	go build -o ../bin/bench-modes ./modes
	$(VENV)/bin/python modes/compare.py ../bin/bench-modes ../analysis/modes/testdata

invert: $(VENV)/.installed
	go build -o ../bin/tsuji ../cmd/tsuji
	$(VENV)/bin/python invert/compare.py ../bin/tsuji

$(VENV)/.installed: requirements.txt
	python3 -m venv $(VENV)
	$(VENV)/bin/pip install --quiet -r $<
	touch $@
