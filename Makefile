# Each target is a task of `cargo xtask`, which sets up what it needs beyond Rust and Node. `make help` lists them.
TASKS = run site package wasm measure bench quick test \
        lint test-native test-wasm test-browser test-engines test-install test-fuzz help

.PHONY: $(TASKS)
# The tasks share their outputs, and `test` uses several cores by itself.
.NOTPARALLEL:

$(TASKS):
	@cargo xtask $@
