// A browser optimises only the functions of a module that it has seen run for a while, and until then they are
// slow. A few short searches, while nobody waits, spare the first real one that time.

const WITH_CLOCKS = { declare: "clock x", bound: "invariant x <= 3 + i", begin: "reset x", end: "when x >= i do" };
const WITH_TIMERS = { declare: "timer x", bound: "", begin: "start x = 3 + i", end: "do timeout x," };

const workshop = (workers: number, { declare, bound, begin, end }: typeof WITH_CLOCKS) => `
  int busy in 0..${workers}
  channel borrow
  process Worker(i in 1..${workers}) {
    ${declare}
    initial location idle
    location ready
    location working ${bound}
    idle -> ready when busy == 0
    ready -> working on borrow! when busy < 4 do ${begin}, busy := busy + 1
    working -> idle ${end} busy := busy - 1
  }
  process Store { initial location open  open -> open on borrow? }
  check never busy > 4`;

/** Each kind of clock has kernels of its own, and so have matrices of up to 7 and up to 15 clocks. */
export const WARM_UP = {
  models: [7, 9].flatMap((workers) => [WITH_CLOCKS, WITH_TIMERS].map((kind) => workshop(workers, kind))),
  options: { maxNodes: 5000 },
};
