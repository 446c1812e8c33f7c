# Each target sets up what it needs beyond Rust and Node. QUICK=1 skips the slow optimisation of the wasm module.
.PHONY: run site package wasm measure bench test lint test-native test-wasm test-browser test-install

NPM = npm --prefix www run --silent
PACKAGES = www/node_modules/.package-lock.json

run: site
	$(NPM) serve

site: wasm
	$(NPM) build

package: wasm
	$(NPM) package

wasm: $(PACKAGES)
	scripts/build-wasm

measure: site
	scripts/with-chromium $(NPM) measure

# MODELS names a folder, and TCHECKER, LIVERGTA and PROTOTYPE the peers' executables: see docs/performance.md.
bench: wasm
	cargo build --release
	scripts/with-chromium $(NPM) bench

test: lint test-native test-wasm test-browser test-install

lint: wasm
	cargo fmt --check
	cargo fmt --check --manifest-path fuzz/.package/Cargo.toml
	cargo clippy --all-targets -- -D warnings
	scripts/wasm-cargo clippy -- -D warnings
	$(NPM) lint

test-native:
	cargo test

test-install:
	scripts/test-install

test-wasm:
	scripts/with-wasm-bindgen scripts/wasm-cargo test

# The browser tests open links that the command made, and install the npm package.
test-browser: site package
	cargo build
	scripts/with-chromium $(NPM) test

$(PACKAGES): www/package-lock.json
	@command -v npm >/dev/null || { echo "error: Node 20.19 or later is needed: see https://nodejs.org" >&2; exit 1; }
	npm --prefix www ci
	@touch $@
