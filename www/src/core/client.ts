import { type Build, bestBuild, fetchFastBuild } from "./builds";
import { BLOATED_BYTES } from "./memory";
import type { Call, Calls, Reply, ViewName, ViewParameters, ViewResults } from "./protocol";

/** The worker was ended on purpose before it answered. The same call may be made again. */
export class Interrupted extends Error {
  override message = "The work was interrupted.";
}

const CRASHED = "The checker crashed or ran out of memory, and was restarted. Your text is kept.";
const UNREACHABLE = "The checker could not be loaded. Check the connection, then reload. Your text is kept.";
const INCOMPLETE =
  "This needs a part of the checker that could not be loaded. Check the connection, then reload. Your text is kept.";
const FORBIDDEN = "The checker needs a web worker, which this browser or site forbids. Your text is kept.";

/** The fast build has taken the place of the small one, which had yet to answer or could not. */
class Replaced extends Interrupted {}

interface Pending {
  resolve(value: unknown): void;
  reject(error: Error): void;
}

/** The Rust core, in a worker of its own. After a crash, the next call starts a new one. */
export class Core {
  private live?: { build: Build; worker: Worker; ready: Promise<void> };
  private pending = new Map<number, Pending>();
  private nextId = 0;
  private memoryBytes = 0;

  /** `onLoss` is called when the worker ends, since whatever it held is then gone. */
  constructor(private onLoss?: () => void) {}

  call<Name extends keyof Calls>(name: Name, ...args: Parameters<Calls[Name]>): Promise<ReturnType<Calls[Name]>> {
    const live = this.start();
    if (!live) return Promise.reject(new Error(FORBIDDEN));
    const { worker, ready } = live;
    const call: Call = { id: this.nextId++, name, args };
    return new Promise((resolve, reject) => {
      this.pending.set(call.id, { resolve, reject });
      void ready.then(() => worker.postMessage(call));
    });
  }

  /** Like `call`, for a call that needs nothing from earlier ones, and so can simply be put to the fast build. */
  async ask<Name extends keyof Calls>(name: Name, ...args: Parameters<Calls[Name]>): Promise<ReturnType<Calls[Name]>> {
    try {
      return await this.call(name, ...args);
    } catch (error) {
      if (error instanceof Replaced) return this.call(name, ...args);
      throw error;
    }
  }

  async view<Name extends ViewName>(text: string, name: Name, parameters: ViewParameters[Name]) {
    const response = await this.ask("view", text, { [name]: parameters } as never);
    return (response as ViewResults)[name];
  }

  /** Ends the worker unless it has answered the calls made so far within this time. */
  terminateIfLate(milliseconds: number) {
    const { live, nextId } = this;
    if (this.pending.size === 0) return;
    void live?.ready.then(() =>
      setTimeout(() => {
        const late = [...this.pending.keys()].some((id) => id < nextId);
        // A worker that has yet to reply at all may only be loading.
        if (late && this.live === live && this.memoryBytes > 0) this.end(new Interrupted());
      }, milliseconds),
    );
  }

  /** Ends a worker that a large search has grown, which is the only way to free its memory. */
  terminateIfBloated() {
    if (this.memoryBytes > BLOATED_BYTES) this.end(new Interrupted());
  }

  /** Ends a worker of the small build once the fast build is here, so that the next call starts the fast one. */
  terminateIfOutdated() {
    if (this.live && this.live.build !== bestBuild()) this.end(new Replaced());
  }

  /** Moves to the fast build once it is here, provided that is `stillWanted`. Pending calls are interrupted. */
  async moveToFastBuild(stillWanted: () => boolean = () => true) {
    await fetchFastBuild();
    if (stillWanted()) this.terminateIfOutdated();
  }

  /** Starts the worker unless it is running. Undefined if the browser forbids workers. */
  start() {
    if (this.live) return this.live;
    const build = bestBuild();
    let worker: Worker;
    try {
      worker = build.spawn();
    } catch {
      return undefined;
    }
    const fail = (message: string) => this.live?.worker === worker && this.end(new Error(message));
    worker.onerror = () => fail(this.memoryBytes > 0 ? CRASHED : UNREACHABLE);
    worker.onmessage = ({ data }: MessageEvent<Reply>) => this.live?.worker === worker && this.receive(data);
    const ready = build
      .module()
      .then((module) => worker.postMessage(module))
      .catch(() => void fail(UNREACHABLE));
    this.live = { build, worker, ready };
    // The reply to this call shows that the worker has loaded, which tells a crash from a failed download.
    this.call("abandon").catch(() => {});
    return this.live;
  }

  private receive(reply: Reply) {
    if ("crash" in reply) {
      console.error(reply.crash);
      return this.end(new Error(CRASHED));
    }
    const pending = this.pending.get(reply.id);
    this.pending.delete(reply.id);
    this.memoryBytes = Math.max(this.memoryBytes, reply.memoryBytes);
    if ("needsFastBuild" in reply) void this.replaceSmallBuild().then(pending?.reject);
    else if ("refusal" in reply) pending?.reject(new Error(reply.refusal));
    else pending?.resolve(reply.value);
  }

  /** Gives the error for a call that the small build could not answer. */
  private async replaceSmallBuild(): Promise<Error> {
    if (!(await fetchFastBuild())) return new Error(INCOMPLETE);
    this.terminateIfOutdated();
    return new Replaced();
  }

  private end(cause: Error) {
    this.live?.worker.terminate();
    this.live = undefined;
    this.memoryBytes = 0;
    for (const { reject } of this.pending.values()) reject(cause);
    this.pending.clear();
    this.onLoss?.();
  }
}

/** For work that stays wanted when an edit has its worker ended. */
export async function despiteInterruptions<Value>(work: () => Promise<Value>): Promise<Value> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof Interrupted) return despiteInterruptions(work);
    throw error;
  }
}

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));
