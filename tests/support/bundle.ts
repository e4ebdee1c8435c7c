import { execFileSync } from "node:child_process";
import { join } from "node:path";
import process from "node:process";
import { gzipSync } from "node:zlib";
import importMap from "../import_map.json" with { type: "json" };
import { root, tool } from "./tools.ts";

/** The package's own name leads to its source, and others to the test tools. */
const ALIASES = Object.entries(importMap.imports)
  .filter(([name]) => !name.startsWith("jsr:"))
  .map(([name, path]) => `--alias:${name}=${join(root, "tests", path)}`);

function esbuild(flags: string[], input: string, folder: string): string {
  return execFileSync(
    tool("esbuild"),
    [
      "--bundle",
      "--format=esm",
      "--loader=ts",
      "--log-level=error",
      ...ALIASES,
      ...flags,
    ],
    {
      cwd: join(root, folder),
      env: { ...process.env, NODE_PATH: join(root, "tests/node_modules") },
      input,
      encoding: "utf8",
      maxBuffer: Infinity,
    },
  );
}

/** Bundles and minifies a module whose imports start at a folder of the project. */
export const bundle = (source: string, folder = ".") =>
  esbuild(["--minify"], source, folder);

/** Bundles a module with each `**` as a call of `__pow`, which is `Math.pow`. Babel's preset-env does the same. */
export const bundleWithoutPowers = (source: string) =>
  esbuild(
    ["--platform=node", "--supported:exponent-operator=false"],
    source,
    ".",
  );

/** Bundles a script, with the `require` that CommonJS packages need. */
export const bundleScript = (source: string) =>
  esbuild(
    [
      "--platform=node",
      // Else our package.json would call the script free of side effects.
      "--ignore-annotations",
      '--banner:js=const require = process.getBuiltinModule("module").createRequire(import.meta.url);',
    ],
    source,
    ".",
  );

export const bundleForNode = (path: string, verb = "import") =>
  bundleScript(`${verb} "${path}";`);

/** Bundles a worker, with each package's build for workerd. */
export const bundleForWorkerd = (path: string, ...flags: string[]) =>
  esbuild(
    [
      "--platform=browser",
      "--conditions=workerd,worker",
      "--external:node:*",
      ...flags,
    ],
    `export { default } from "${path}";`,
    ".",
  );

export const gzippedSize = (code: string) =>
  gzipSync(code, { level: 9 }).length;

/** The record whose bundle has a cap. */
export const FOUR_FIELDS = `import * as s from "./src/schema/mod.ts";
  const User = s.record({ id: s.u64, name: s.string, tags: s.array(s.string), born: s.optional(s.date("compact")) });
  export const codec = [(user) => s.encode(User, user), (bytes) => s.decode(User, bytes)];`;

/** The client whose bundle has a cap. */
export const SERVICE_CLIENT = `import * as s from "./src/schema/mod.ts";
  import { client, service } from "./src/service/mod.ts";
  const Order = s.record({ id: s.u64, items: s.array(s.string) }), Receipt = s.record({ cents: s.uint, placed: s.date("compact") });
  export const api = client(service({ place: { input: Order, output: Receipt } }), "/api/");`;
