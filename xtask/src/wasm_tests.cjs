// Hands every test of a module to wasm-bindgen-test's harness. These names are internal to the pinned wasm-bindgen.

const bindings = require(process.argv[2]);
globalThis.__wbgtest_og_console_log = console.log;
globalThis.__wbgtest_og_console_error = console.error;
globalThis.__wbg_test_invoke = (test) => test();

const exported = Object.entries(bindings.__wasm);
const tests = exported.filter(([name]) => name.startsWith("__wbgt_")).map(([, test]) => test);
if (tests.length === 0) throw new Error("the module exports no tests");

// A test that never settles ends the process with this status too.
process.exitCode = 1;
new bindings.WasmBindgenTestContext(false).run(tests).then((passed) => process.exit(passed ? 0 : 1));
