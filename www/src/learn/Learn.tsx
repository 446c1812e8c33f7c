import "./learn.css";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import type { Lesson } from "../../wasm/zonelab";
import { parseFragment } from "../sharing/link";
import { filled } from "../shell/fill";
import { draft, text } from "../state/document";
import { useLatest } from "../state/use-view";
import { DEFAULT_TAB, linkParameter } from "../state/view";
import { Icon } from "../ui/Icon";
import { Prose } from "../ui/text";
import { type Entry, readCourse } from "./course";
import { Exercise } from "./Exercise";
import { Markdown } from "./Markdown";
import { ModelButton } from "./ModelButton";
import { progressOf } from "./progress";
import { visit } from "./visit";

const chosen = linkParameter("learn", "lesson", "link");

const openFirstModel = ({ parts: [first] }: Lesson) =>
  first && visit(first.model, { view: DEFAULT_TAB, ...(filled.peek() === "panel" && { fill: "panel" }) });

function choose(entry?: Entry) {
  chosen.value = entry?.id;
  if (entry?.lesson) openFirstModel(entry.lesson);
}

function Contents({ course }: { course: Entry[] }) {
  const passed = course.filter(({ id }) => progressOf(id).passed);
  return (
    <>
      <h3 tabIndex={-1}>A short course</h3>
      <p class="hint">
        {passed.length === 0
          ? "Live models, with exercises that the checker marks. Your own text stays under Drafts."
          : `You have passed ${passed.length} of the ${course.length} exercises.`}
      </p>
      <ol class="contents">
        {course.map((entry, at) => (
          <li>
            <button type="button" class="menu-item" onClick={() => choose(entry)}>
              <span class={passed.includes(entry) ? "number passed" : "number"}>
                {passed.includes(entry) ? <Icon name="tick" /> : at + 1}
              </span>
              <b>{entry.lesson?.title ?? entry.id}</b>
              {passed.includes(entry) && <span class="visually-hidden">(passed)</span>}
              <span class="hint">
                <Prose text={entry.lesson?.summary ?? "This lesson cannot be read."} />
              </span>
            </button>
          </li>
        ))}
      </ol>
    </>
  );
}

function Parts({ entry, lesson }: { entry: Entry; lesson: Lesson }) {
  useEffect(() => {
    // A link to a lesson need not bring a model, but a draft or a link's own model is left in view.
    const models = [...lesson.parts, lesson.exercise].map(({ model }) => model);
    const bare = !draft.peek() && parseFragment(location.hash).packed === undefined;
    if (bare && !models.includes(text.peek())) openFirstModel(lesson);
  }, []);
  return (
    <>
      {lesson.parts.map(({ model, prose }) => (
        <section>
          <ModelButton model={model} />
          <Markdown source={prose} model={model} />
        </section>
      ))}
      <Exercise entry={entry} exercise={lesson.exercise} />
    </>
  );
}

function LessonPage({ course, entry }: { course: Entry[]; entry: Entry }) {
  const number = course.indexOf(entry) + 1;
  const next = course[number];
  return (
    <>
      <div class="lesson-place">
        <button type="button" class="button" onClick={() => choose()}>
          <Icon name="back" /> All lessons
        </button>
        <span class="hint">
          Lesson {number} of {course.length}
        </span>
      </div>
      <h3 tabIndex={-1}>{entry.lesson?.title ?? entry.id}</h3>
      {entry.lesson ? (
        <Parts entry={entry} lesson={entry.lesson} />
      ) : (
        <p>
          <Prose text={`This lesson cannot be read: ${entry.error}`} />
        </p>
      )}
      <button type="button" class="button outlined lesson-next" onClick={() => choose(next)}>
        {next ? `Next: ${next.lesson?.title ?? next.id}` : "Back to all lessons"} <Icon name="forward" />
      </button>
    </>
  );
}

export default function Learn() {
  const { data: course } = useLatest(readCourse, []);
  const entry = course?.find(({ id }) => id === chosen.value);
  const page = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    page.current?.parentElement?.scrollTo(0, 0);
    // Changing the lesson removes the button that had the focus, so the focus moves to the heading.
    const lost = document.activeElement === document.body && navigator.userActivation?.isActive;
    if (lost) page.current?.querySelector("h3")?.focus({ preventScroll: true });
  }, [entry]);
  if (!course) return null;
  return (
    <article class="learn" key={entry?.id} ref={page}>
      {entry ? <LessonPage course={course} entry={entry} /> : <Contents course={course} />}
    </article>
  );
}
