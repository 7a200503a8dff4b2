PREFIX ?= /usr/local
# Some shells leave the ~ of PREFIX=~/.local as it is.
home = $(if $(filter ~ ~/%,$(firstword $1)),$(HOME)$(patsubst ~%,%,$1),$1)
prefix = $(call home,$(PREFIX))
SITE ?= dist/site
GO ?= go
FUZZTIME ?= 2m
PLATFORMS = linux-amd64 linux-arm64 darwin-amd64 darwin-arm64 windows-amd64
BUILD = CGO_ENABLED=0 $(GO) build -trimpath

.PHONY: build test fuzz bench site editor vscode install dist clean $(PLATFORMS)

build:
	$(BUILD) -o bin/lsem ./cmd/lsem

# Go shows why a test is skipped only with -v, so the usual reasons are given here.
test:
	@for program in spim node pdflatex chromium firefox-esr nvim; do \
		command -v $$program >/dev/null || echo "notice: $$program is not installed, so the tests that need it are skipped"; \
	done
	@test -d tests/mars/node_modules || echo "notice: the tests on MARS are skipped until: npm ci --prefix tests/mars"
	@echo "notice: the tests on public programs run only where those are found: see docs/testing.md"
	$(GO) test -timeout 60m ./...

# Go fuzzes one target at a time, and lists each package after its targets.
fuzz:
	$(GO) test -list '^Fuzz' ./... | awk '/^Fuzz/ { t[n++] = $$1 } /^ok/ { while (n) print $$2, t[--n] }' | \
	while read -r package target; do \
		$(GO) test "$$package" -run '^$$' -fuzz "^$$target\$$" -fuzztime $(FUZZTIME) || exit; \
	done

bench:
	$(GO) run ./tests/bench

# The playground's editor is committed as a bundle, so building the command needs no npm.
editor:
	npm ci --prefix internal/app/playground/tools --no-audit --no-fund
	npm run --prefix internal/app/playground/tools bundle

# The playground as static files, with the languages and exercises of the folder COURSE, if one is given.
site:
	$(GO) run ./internal/app/playground/site --course "$(call home,$(COURSE))" "$(call home,$(SITE))"
	GOOS=js GOARCH=wasm GO=$(GO) sh tools/licences.sh ./internal/app/playground/engine >"$(call home,$(SITE))/THIRD-PARTY-LICENCES.txt"

# The extension for VS Code, as dist/lsem.vsix.
vscode:
	mkdir -p dist
	npm ci --prefix editors/vscode --no-audit --no-fund
	npm run --prefix editors/vscode check
	npm run --prefix editors/vscode pack

install: build
	mkdir -p "$(DESTDIR)$(prefix)/bin"
	install -m 755 bin/lsem "$(DESTDIR)$(prefix)/bin/lsem"

dist: $(PLATFORMS)

# An archive holds the command, the manual, the examples, and the licences of what is linked in.
# The one for Windows needs zip.
$(PLATFORMS):
	rm -rf dist/lsem-$@ dist/lsem-$@.zip dist/lsem-$@.tar.gz
	mkdir -p dist/lsem-$@
	GOOS=$(word 1,$(subst -, ,$@)) GOARCH=$(word 2,$(subst -, ,$@)) $(BUILD) -ldflags=-s -o dist/lsem-$@/ ./cmd/lsem
	cp -R README.md docs examples dist/lsem-$@
	GOOS=$(word 1,$(subst -, ,$@)) GO=$(GO) sh tools/licences.sh >dist/lsem-$@/THIRD-PARTY-LICENCES.txt
	cd dist && $(if $(findstring windows,$@),zip -qr lsem-$@.zip,tar -czf lsem-$@.tar.gz) lsem-$@
	rm -r dist/lsem-$@

clean:
	rm -rf bin dist
