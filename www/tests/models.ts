// Small models for the browser tests. They are apart from the gallery, so that it can change freely.

export const SERVER = `# A server
event request, reply

process Server {
  clock x
  initial location idle
  location busy invariant x <= 4

  idle -> busy on request when x == 1 do reset x
  busy -> idle on reply when x == 4 do reset x
}

check "within 4" always on request: until(reply) <= 4
check "two replies" reach on reply: since(reply) == 5
check "within 3" always on request: until(reply) <= 3
`;

/** Its one run is forced: go at 2, and ring at 5. */
export const ALARM = `# An alarm
event go, ring

process Alarm {
  clock x
  timer t
  int rung in 0..1
  initial location off invariant x <= 2
  location armed
  accepting location done

  off -> armed on go when x == 2 do start t = 3
  armed -> done on ring when since(go) == 3 do timeout t, rung := 1
}

check "rings" reach Alarm.done
`;

export const TCHECKER = `#labels=far
system:walk
event:a
clock:1:x
process:P
location:P:l0{initial: : labels: home}
location:P:l1{labels: far}
location:P:l2{labels: lost}
edge:P:l0:l1:a{provided: x==2}
`;

/** A billion discrete states: no search gets through them. */
export const ENDLESS = `# Endless
int a in 0..999
int b in 0..999
int c in 0..999

process Counter {
  initial location here
  here -> here when a < 999 do a := a + 1
  here -> here when b < 999 do b := b + 1
  here -> here when c < 999 do c := c + 1
}

check "first move" reach a == 1
check "sum" never a + b + c > 2997
`;

export const counting = (steps: number) => `# Counting
event tick
int n in 0..${steps}

process Counter {
  clock x
  initial location here invariant x <= 1
  here -> here on tick when x == 1 and n < ${steps} do reset x, n := n + 1
}

check "arrives" reach n == ${steps}
`;

export const manyClocks = (clocks: number) => `# Many clocks
event tick
int n in 0..${clocks}
clock y[1..${clocks}]

process Resetter {
  clock x
  initial location here invariant x <= 1
  here -> here on tick when x == 1 and n < ${clocks} do reset x, n := n + 1, reset y[n]
}

check "three ticks" reach n == 3
`;

/** A clerk who may put a job off for ever, every 2 time units. */
export const CLERK = `# A clerk
event job, later, done
process Clerk {
  clock x
  initial location idle
  location busy invariant x <= 2
  location proud
  idle -> busy on job do reset x
  busy -> busy on later when x == 2 do reset x
  busy -> proud on done when x > 1
}
check "served" Clerk.busy leads to Clerk.proud
check "called" eventually Clerk.busy
check "longest" max Clerk.x when Clerk.busy
check "soonest" min time when Clerk.proud
check "latest" max time when Clerk.proud
check "impossible" max time when Clerk.busy and Clerk.x > 2
`;

/** The loop needs no time, and time cannot pass 1. */
export const SPINNER = `#labels=spin
system:spinner
event:a
clock:1:x
process:P
location:P:l{initial: : invariant: x<=1 : labels: spin}
edge:P:l:l:a{}
`;

/** `a` comes at whole times, and each `b` more than 1 after the last yet before the next `a`: no two laps are alike. */
export const DRIFT = `event a, b
process P {
  clock x, y
  initial location first invariant x <= 1
  location second invariant x < 1
  location out
  first -> second on a when x == 1 do reset x
  second -> first on b when y > 1 do reset y
}
check eventually P.out
`;
