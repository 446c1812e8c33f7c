// WebKitGTK's MiniBrowser, driven by WebDriver.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { expect } from "@playwright/test";
import { type Browser, findProgram, WINDOW } from "./browser.ts";

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** Starts the driver, on a display of its own if there is none. Returns the function that ends both. */
function startDriver(port: number): () => void {
  const advice = "Install WebKit's driver (Debian: webkit2gtk-driver), or name it in WEBKIT_DRIVER.";
  const driver = findProgram([process.env.WEBKIT_DRIVER || "WebKitWebDriver"], advice);
  const flags = ["--host=127.0.0.1", `--port=${port}`];
  const hasDisplay = process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
  const program = hasDisplay ? driver : findProgram(["xvfb-run"], "There is no display: install xvfb and xauth.");
  const { pid } = spawn(program, hasDisplay ? flags : ["--auto-servernum", driver, ...flags], {
    // A process group of its own, so that the display and the browser end with the driver.
    detached: true,
    stdio: "ignore",
    // Without a graphics card, compositing is emulated and slow.
    env: { ...process.env, WEBKIT_DISABLE_COMPOSITING_MODE: "1" },
  });
  const end = () => {
    process.off("exit", end);
    if (pid) process.kill(-pid);
  };
  process.on("exit", end);
  return end;
}

export async function launchWebKit(): Promise<Browser> {
  const port = await freePort();
  const endDriver = startDriver(port);
  const send = async <Value>(method: string, path: string, body?: object): Promise<Value> => {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, { method, body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit refused ${path}: ${value.error} ${value.message}`);
    return value;
  };
  await expect(() => send("GET", "/status"), "WebKit's driver starts").toPass({ timeout: 60_000, intervals: [100] });
  // The driver's default is MiniBrowser with `--automation`, which fetches nothing in the background.
  const { sessionId } = await send<{ sessionId: string }>("POST", "/session", { capabilities: {} });
  const command = <Value>(name: string, body: object) => send<Value>("POST", `/session/${sessionId}/${name}`, body);
  await command("window/rect", WINDOW);
  return {
    visit: (url) => command("url", { url }),
    evaluate: (expression) => command("execute/sync", { script: `return ${expression}`, args: [] }),
    async click(selector) {
      const element = await command<object>("element", { using: "css selector", value: selector });
      await command(`element/${Object.values(element)[0]}/click`, {});
    },
    type(text) {
      const actions = [...text].flatMap((value) => ["keyDown", "keyUp"].map((type) => ({ type, value })));
      return command("actions", { actions: [{ type: "key", id: "keyboard", actions }] });
    },
    close: () => send<void>("DELETE", `/session/${sessionId}`).finally(endDriver),
  };
}
