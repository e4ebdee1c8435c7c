// Serves a module's default `fetch` handler on loopback, under each runtime.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { bundle } from "../support/bundle.ts";
import { inScratchFolder } from "../support/scratch.ts";
import { root, tool } from "../support/tools.ts";

const HOST = "127.0.0.1";
const LIFETIME_MS = 60_000;

type Launcher = (module: string, port: number, folder: string) => string[];

export const launchers = {
  "deno serve": (module, port) => [
    Deno.execPath(),
    ...["serve", "--quiet", "--host", HOST, "--port", `${port}`, module],
  ],
  "Bun": (module, port) => [
    tool("bun"),
    "--eval",
    `import app from "${module}"; Bun.serve({ ...app, hostname: "${HOST}", port: ${port} });`,
  ],
  "workerd": (module, port, folder) => {
    writeFileSync(
      join(folder, "worker.js"),
      bundle(`export { default } from "${module}";`),
    );
    writeFileSync(
      join(folder, "config.capnp"),
      `using Workerd = import "/workerd/workerd.capnp";
       const config :Workerd.Config = (
         services = [(name = "main", worker = (
           modules = [(name = "worker.js", esModule = embed "worker.js")],
           compatibilityDate = "2025-01-01"))],
         sockets = [(name = "http", address = "${HOST}:${port}", http = (), service = "main")]);`,
    );
    return [tool("workerd"), "serve", join(folder, "config.capnp")];
  },
} satisfies Record<string, Launcher>;

function freePort(): number {
  using listener = Deno.listen({ hostname: HOST, port: 0 });
  return listener.addr.port;
}

async function untilListening(port: number): Promise<void> {
  for (let triesLeft = 200;; triesLeft--) {
    try {
      return (await Deno.connect({ hostname: HOST, port })).close();
    } catch (error) {
      if (triesLeft === 0) throw error;
      await new Promise((again) => setTimeout(again, 50));
    }
  }
}

export function withServer(
  launch: Launcher,
  module: string,
  use: (url: URL) => Promise<void>,
): Promise<void> {
  return inScratchFolder(async (folder) => {
    const port = freePort();
    const [command, ...args] = launch(module, port, folder);
    const server = spawn(command!, args, {
      cwd: root,
      stdio: ["ignore", "ignore", "inherit"],
      timeout: LIFETIME_MS,
    });
    const exited = once(server, "close");
    try {
      await untilListening(port);
      await use(new URL(`http://${HOST}:${port}/`));
    } finally {
      server.kill("SIGKILL");
      await exited;
    }
  });
}
