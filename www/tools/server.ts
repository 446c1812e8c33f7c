import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import sirv from "sirv";

const SUB_PATH = "/courses/real-time/";

/** Sees each request first. It may add headers, or answer in place of the files. */
type Interceptor = (path: string, response: ServerResponse) => unknown;

export interface Site {
  address: string;
  /** Serves another folder at the same address, as a new release would. */
  replace(folder: string): void;
  /** Sets the interceptor, or removes it. */
  intercept(interceptor?: Interceptor): void;
  close(): Promise<void>;
}

/** A plain file server on this machine, with the built site under a sub-path. */
export async function serve(folder = "dist"): Promise<Site> {
  let files = sirv(folder, { dev: true });
  let interceptor: Interceptor | undefined;
  const server = createServer((request: IncomingMessage, response: ServerResponse) => {
    if (!request.url?.startsWith(SUB_PATH)) return void response.writeHead(404).end();
    request.url = request.url.slice(SUB_PATH.length - 1);
    interceptor?.(request.url, response);
    if (!response.writableEnded) files(request, response);
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    address: `http://127.0.0.1:${(server.address() as AddressInfo).port}${SUB_PATH}`,
    replace(other) {
      files = sirv(other, { dev: true });
    },
    intercept(other) {
      interceptor = other;
    },
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}
