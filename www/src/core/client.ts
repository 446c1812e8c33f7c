import { type Build, bestBuild, FIRST_VIEWS, fetchFastBuild } from "./builds";
import type { Call, Calls, Reply, ViewName, ViewParameters, ViewResults } from "./protocol";

/** The worker was ended on purpose before it answered. The same call may be made again. */
export class Interrupted extends Error {
  override message = "The work was interrupted.";
}

const CRASHED = "The checker crashed or ran out of memory, and was restarted. Your text is kept.";
const UNREACHABLE = "The checker could not be loaded. Check the connection, then reload. Your text is kept.";

/** A worker's memory never shrinks. Past this size, replacing the worker is worth its cost. */
const BLOATED_BYTES = 256 << 20;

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

  /** `onLoss` hears that whatever the worker held is gone. */
  constructor(private onLoss?: () => void) {}

  call<Name extends keyof Calls>(name: Name, ...args: Parameters<Calls[Name]>): Promise<ReturnType<Calls[Name]>> {
    const { worker, ready } = this.start();
    const call: Call = { id: this.nextId++, name, args };
    return new Promise((resolve, reject) => {
      this.pending.set(call.id, { resolve, reject });
      void ready.then(() => worker.postMessage(call));
    });
  }

  async view<Name extends ViewName>(text: string, name: Name, parameters: ViewParameters[Name]) {
    if (!FIRST_VIEWS.includes(name)) await this.speedUp();
    const response = await this.call("view", text, { [name]: parameters } as never);
    return (response as ViewResults)[name];
  }

  /** Ends the worker unless it has answered the calls made so far within this time. */
  hurry(milliseconds: number) {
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

  /** Gives the memory of a large search back. */
  endIfBloated() {
    if (this.memoryBytes > BLOATED_BYTES) this.end(new Interrupted());
  }

  /** For when nothing that the worker holds is wanted: replaces it if it is bloated, or if a faster build is here. */
  renew() {
    if (this.live && this.live.build !== bestBuild()) this.end(new Interrupted());
    else this.endIfBloated();
  }

  /** Moves to the fast build once it is here, provided that is `stillWanted`. Calls under way are interrupted. */
  async speedUp(stillWanted: () => boolean = () => true) {
    await fetchFastBuild();
    if (this.live && this.live.build !== bestBuild() && stillWanted()) this.end(new Interrupted());
  }

  start() {
    if (this.live) return this.live;
    const build = bestBuild();
    const worker = build.spawn();
    const fail = (message: string) => this.live?.worker === worker && this.end(new Error(message));
    worker.onerror = () => fail(this.memoryBytes > 0 ? CRASHED : UNREACHABLE);
    worker.onmessage = ({ data }: MessageEvent<Reply>) => this.live?.worker === worker && this.receive(data);
    const ready = build.module().then(
      (module) => worker.postMessage(module),
      () => void fail(UNREACHABLE),
    );
    this.live = { build, worker, ready };
    // Its reply shows that the worker is up.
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
    if ("refusal" in reply) pending?.reject(new Error(reply.refusal));
    else pending?.resolve(reply.value);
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

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));
