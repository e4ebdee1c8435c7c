// Serves a module's default `fetch` handler on loopback, under each runtime.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import process from "node:process";
import { bundle, bundleForNode, bundleScript } from "../support/bundle.ts";
import { inScratchFolder } from "../support/scratch.ts";
import { DENO_FLAGS, root, tool } from "../support/tools.ts";

const HOST = "127.0.0.1";
const LIFETIME_MS = 120_000;

/** The compatibility dates of workerd that the docs name: the first with stream constructors, and its own. */
export const OLDEST_DATE = "2022-11-30";
export const NEWEST_DATE = "2026-12-11";

type Launcher = (module: string, port: number, folder: string) => string[];

export const launchers = {
  "deno serve": (module, port) => [
    Deno.execPath(),
    ...[
      "serve",
      "--quiet",
      ...DENO_FLAGS.slice(1),
      "--host",
      HOST,
      "--port",
      `${port}`,
      module,
    ],
  ],
  // From a file, since with --eval Bun optimizes code on the main thread.
  "Bun": (module, port, folder) => {
    writeFileSync(
      join(folder, "server.mjs"),
      `import app from "${
        resolve(root, module)
      }"; Bun.serve({ ...app, hostname: "${HOST}", port: ${port} });`,
    );
    return [tool("bun"), join(folder, "server.mjs")];
  },
  "workerd": workerd(NEWEST_DATE),
} satisfies Record<string, Launcher>;

export const EVERY_SERVER: Record<string, Launcher> = {
  ...launchers,
  "the oldest workerd": workerd(OLDEST_DATE),
  "Node": onNode(tool("node")),
};

/** Runs a script that serves on the port in PORT. */
export const script =
  (command: string): Launcher => (module, _port, folder) => {
    writeFileSync(join(folder, "server.mjs"), bundleForNode(module));
    return [command, join(folder, "server.mjs")];
  };

/** Serves through Hono's adapter, as most users of Node do. */
export function onNode(command: string): Launcher {
  return (module, port, folder) => {
    const code = bundleScript(
      `import app from "${module}"; import { serve } from "@hono/node-server";
       serve({ fetch: app.fetch, hostname: "${HOST}", port: ${port} });`,
    );
    writeFileSync(join(folder, "server.mjs"), code);
    return [command, join(folder, "server.mjs")];
  };
}

export function workerd(date: string): Launcher {
  return (module, port, folder) => {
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
           compatibilityDate = "${date}"))],
         sockets = [(name = "http", address = "${HOST}:${port}", http = (), service = "main")]);`,
    );
    return [tool("workerd"), "serve", join(folder, "config.capnp")];
  };
}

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
  use: (url: URL, errorLog: () => string, pid: number) => Promise<void>,
  lifetime = LIFETIME_MS,
): Promise<void> {
  return inScratchFolder(async (folder) => {
    const port = freePort();
    const [command, ...args] = launch(module, port, folder);
    const server = spawn(command!, args, {
      cwd: root,
      env: { ...process.env, PORT: `${port}` },
      stdio: ["ignore", "ignore", "pipe"],
      timeout: lifetime,
    });
    let log = "";
    server.stderr.on("data", (text) => log += text);
    const exited = once(server, "close");
    try {
      await untilListening(port);
      await use(new URL(`http://${HOST}:${port}/`), () => log, server.pid!);
    } catch (error) {
      console.error(log);
      throw error;
    } finally {
      server.kill("SIGKILL");
      await exited;
    }
  });
}
