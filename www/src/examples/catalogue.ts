import firstExample from "./first.zl?raw";

export interface Example {
  title: string;
  topic: string;
  lookAt: string;
  text: string;
}

/** In the order of the course. Any other topic comes after these. */
const TOPICS = [
  "Clocks",
  "Networks",
  "Zones and pruning",
  "Timers",
  "Event clocks",
  "Specifications",
  "The long run",
  "The edge of decidability",
];

const texts = import.meta.glob<string>("../../../models/*.zl", { query: "?raw", import: "default", eager: true });

/** Each model starts with three comments: its title, `Topic:` and `Look at:`. */
const examples: Example[] = Object.entries(texts).map(([path, text]) => {
  const comment = (start: string) => new RegExp(`^# ${start}(.*)`, "m").exec(text)?.[1]?.trim();
  return {
    title: comment("") ?? path.replace(/.*\//, ""),
    topic: comment("Topic:") ?? "Other",
    lookAt: comment("Look at:") ?? "",
    text,
  };
});

examples.push({
  title: "The light on the stairs",
  topic: "Networks",
  lookAt: "the run in which the light goes out too soon.",
  text: firstExample,
});

/** The models of each topic, shortest first. */
export const gallery = [...new Set([...TOPICS, ...examples.map(({ topic }) => topic)])].map((topic) => ({
  topic,
  examples: examples.filter((example) => example.topic === topic).sort((a, b) => a.text.length - b.text.length),
}));
