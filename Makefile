export CGO_ENABLED = 0

VERSION ?= $(shell git describe --always --dirty 2>/dev/null || echo devel)
BUILD    = go build -trimpath -ldflags '-X tsuji/internal/version.stamped=$(VERSION)'
TOOLS    = $(CURDIR)/.tools
VENV     = $(TOOLS)/venv/bin
LINTER_VERSION = v2.15.0
LINTER   = $(TOOLS)/golangci-lint-$(LINTER_VERSION)
# The folder of real records; docs/testing.md says what it holds.
export TSUJI_REFERENCE ?= $(abspath ../shared/data)

.PHONY: build test race lint cross acceptance browser vendor-page

build:
	$(BUILD) -o bin/tsuji ./cmd/tsuji

test:
	go test ./...

race:
	CGO_ENABLED=1 go test -race ./survey/... ./webui/... ./daq/...

lint: $(LINTER) $(VENV)/.installed node_modules/.package-lock.json
	go mod tidy -diff
	go vet -tags acceptance ./...
	$(LINTER) run
	npx eslint
	npx tsc
	$(VENV)/ruff check
	$(VENV)/mypy --strict --ignore-missing-imports acceptance
	cmp node_modules/uplot/dist/uPlot.iife.min.js webui/page/vendor/uPlot.iife.min.js

cross:
	GOOS=linux GOARCH=arm64 $(BUILD) -o bin/tsuji-linux-arm64 ./cmd/tsuji
	GOOS=linux GOARCH=arm GOARM=6 $(BUILD) -o bin/tsuji-linux-armv6 ./cmd/tsuji

acceptance: build $(VENV)/.installed
	PATH=$(VENV):$$PATH go test -tags acceptance -count=1 -timeout 15m -v ./acceptance

browser: build node_modules/.package-lock.json
	node --test --test-concurrency=1 webui/browser/*.test.js

# Copies the version of uPlot that package.json pins into the embedded page.
vendor-page: node_modules/.package-lock.json
	cp node_modules/uplot/dist/uPlot.iife.min.js node_modules/uplot/dist/uPlot.min.css webui/page/vendor/
	cp node_modules/uplot/LICENSE webui/page/vendor/uPlot.LICENSE

$(LINTER):
	GOBIN=$(TOOLS) go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINTER_VERSION)
	mv $(TOOLS)/golangci-lint $@

$(VENV)/.installed: acceptance/requirements.txt
	python3 -m venv $(TOOLS)/venv
	$(VENV)/pip install --quiet -r $<
	touch $@

node_modules/.package-lock.json: package-lock.json
	npm ci --no-audit --no-fund
