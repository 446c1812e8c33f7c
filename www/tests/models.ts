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
