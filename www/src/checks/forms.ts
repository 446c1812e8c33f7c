// The checks that can be added without knowing their syntax.

export interface Form {
  title: string;
  /** What is asked. Here and below, `{a}` and `{b}` stand for two locations or events, and `{time}` for a number. */
  sentence: string;
  name: string;
  claim: string;
}

export interface Group {
  title: string;
  /** What `{a}` and `{b}` are chosen from. */
  of?: "location" | "event";
  forms: Form[];
}

export const GROUPS: Group[] = [
  {
    title: "Locations",
    of: "location",
    forms: [
      { title: "Can reach", sentence: "Some run gets to {a}", name: "{a} can be reached", claim: "reach {a}" },
      { title: "Never reaches", sentence: "No run gets to {a}", name: "{a} is never reached", claim: "never {a}" },
      {
        title: "Never both at once",
        sentence: "No run is in {a} and in {b} at once",
        name: "never both {a} and {b}",
        claim: "never {a} and {b}",
      },
      {
        title: "Leads to",
        sentence: "After {a} every run gets to {b} sooner or later",
        name: "{a} leads to {b}",
        claim: "{a} leads to {b}",
      },
      {
        title: "Earliest time",
        sentence: "How soon after the start can a run get to {a}",
        name: "earliest time in {a}",
        claim: "min time when {a}",
      },
    ],
  },
  {
    title: "Time between events",
    of: "event",
    forms: [
      {
        title: "Longest wait",
        sentence: "The longest time from {a} to the next {b}",
        name: "longest wait from {a} to {b}",
        claim: "max on {a}: until({b})",
      },
      {
        title: "Shortest wait",
        sentence: "The shortest time from {a} to the next {b}",
        name: "shortest wait from {a} to {b}",
        claim: "min on {a}: until({b})",
      },
      {
        title: "Deadline",
        sentence: "After each {a} the next {b} comes within {time}",
        name: "{b} within {time} of {a}",
        claim: "always on {a}: until({b}) <= {time}",
      },
      {
        title: "Not too soon",
        sentence: "After each {a} there is no {b} for at least {time}",
        name: "{b} at least {time} after {a}",
        claim: "always on {b}: since({a}) >= {time}",
      },
    ],
  },
  {
    title: "Getting stuck",
    forms: [
      {
        title: "No deadlock",
        sentence: "Wherever a run gets to, some edge can still be taken, at once or after waiting.",
        name: "no deadlock",
        claim: "never deadlock",
      },
      {
        title: "No timelock",
        sentence: "No run gets to where no edge can be taken and waiting for ever is forbidden too.",
        name: "no timelock",
        claim: "never timelock",
      },
      {
        title: "No Zeno loop",
        sentence: "No run takes infinitely many edges in a finite time.",
        name: "no Zeno loop",
        claim: "never zeno",
      },
    ],
  },
];
