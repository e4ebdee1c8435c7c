import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));

/** The path of a program from tests/package.json. */
export const tool = (name: string) =>
  // Two packages claim the name "node" in .bin.
  join(
    root,
    "tests/node_modules",
    name.startsWith("node") ? `${name}/bin/node` : `.bin/${name}`,
  );

/** What lets Node 20 run TypeScript and follow the import map. */
export const NODE_FLAGS = ["--import", "./tests/support/node_preload.mjs"];

/** The Node on the PATH, which is the oldest that we support, and the current LTS. */
export const NODES = { "Node": "node", "Node LTS": tool("node") };

/** What lets Deno find the test tools and follow the import map. */
export const DENO_FLAGS = [
  "-A",
  "--node-modules-dir=manual",
  "--import-map=tests/import_map.json",
];

/** Runs a program on this terminal, and tells whether it succeeded. */
export function succeeds(command: string, args: string[], cwd = root): boolean {
  const { status, error } = spawnSync(command, args, { cwd, stdio: "inherit" });
  if (error) console.error(error.message);
  return status === 0;
}

/** Runs a program that must succeed, and returns its standard output. */
export function outputOf(command: string, args: string[], cwd = root): string {
  const env = { ...process.env, NO_COLOR: "1" };
  const run = spawnSync(command, args, { cwd, env, encoding: "utf8" });
  if (run.status === 0) return run.stdout;
  const detail = run.error ?? run.stdout + run.stderr;
  throw new Error(`${command} ${args.join(" ")} failed:\n${detail}`);
}

/** Runs `npm ci` in a folder, unless its lock file is installed already. */
export function install(folder: string): void {
  const cwd = join(root, folder);
  const lock = readFileSync(join(cwd, "package-lock.json"), "utf8");
  const stamp = join(cwd, "node_modules/.installed-lock");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === lock) return;
  outputOf("npm", ["ci"], cwd);
  writeFileSync(stamp, lock);
}

/** Installs the test tools, and builds dist/ for the tests that run it. */
export function setUp(): void {
  install(".");
  install("tests");
  outputOf("npm", ["run", "prepare"]);
}
