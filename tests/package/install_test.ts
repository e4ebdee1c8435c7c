import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { cpSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import denoJson from "../../deno.json" with { type: "json" };
import packageJson from "../../package.json" with { type: "json" };
import { inScratchFolder } from "../support/scratch.ts";
import { outputOf, root, tool } from "../support/tools.ts";

/** Every name here is a promise that later releases keep. */
const PUBLIC_NAMES = {
  ".": "pack packInto packedSize unpack unpackAt unpackLazy unwrap",
  "./schema":
    "array bits bool bytes date decode encode enumOf float float32Array " +
    "float64Array fromVector i64 int lazy map optional record retired string toVector " +
    "transform u64 uint union",
  "./cli": "",
  "./stream": "PackStream UnpackElementsStream UnpackStream unpackBody",
  "./varint": "MAX_VARINT_SIZE decodeVarint encodeVarint encodeVarintInto " +
    "peekVarintSize varintSize",
};

const CONSUMER = `
import { pack, unwrap, type Vector } from "@nir3x/variantvector";
import * as s from "@nir3x/variantvector/schema";
import { unpackBody } from "@nir3x/variantvector/stream";
import { varintSize } from "@nir3x/variantvector/varint";
export const Pair = s.record({ n: s.uint, text: s.optional(s.string), id: s.optional(s.union({ a: s.bool })) });
const body = new Response(unwrap(pack([300, "hi"])));
const vector: Vector = unwrap(await unpackBody(body));
const { n, text } = unwrap(s.fromVector(Pair, vector));
// @ts-expect-error: the types are there, and are not any.
pack([true]);
console.log([n, text].join(), String(unwrap(varintSize(n))));
`;

/** A repository that holds the working tree, committed or not. */
function snapshot(folder: string): string {
  const copy = join(folder, "source");
  const files = outputOf("git", ["ls-files", "-co", "--exclude-standard"]);
  for (const file of files.trim().split("\n")) {
    cpSync(join(root, file), join(copy, file));
  }
  const identity = [
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.com",
  ];
  outputOf("git", ["init", "-q"], copy);
  outputOf("git", ["add", "."], copy);
  outputOf(
    "git",
    [...identity, "commit", "--no-gpg-sign", "-qm", "Snapshot"],
    copy,
  );
  return copy;
}

function assertInstalls(folder: string, source: string) {
  const app = join(folder, "app");
  mkdirSync(app);
  writeFileSync(join(app, "package.json"), '{ "type": "module" }');
  writeFileSync(join(app, "main.ts"), CONSUMER);
  outputOf("npm", ["install", source], app);
  const installed = readdirSync(join(app, "node_modules"));
  assertEquals(installed.filter((name) => name[0] !== "."), ["@nir3x"]);

  const tsc = join(root, "node_modules/.bin/tsc");
  outputOf(tsc, [
    "--strict",
    "--declaration",
    "--module",
    "nodenext",
    "main.ts",
  ], app);
  for (const runtime of ["node", tool("bun")]) {
    assertEquals(outputOf(runtime, ["main.js"], app), "300,hi 2\n");
    const bin = "node_modules/.bin/variantvector";
    assertEquals(
      outputOf(runtime, [bin, "--version"], app),
      `${denoJson.version}\n`,
    );
  }
}

describe("package", () => {
  it("has the same name, version and entry points in both manifests", () => {
    assertEquals(packageJson.name, denoJson.name);
    assertEquals(packageJson.version, denoJson.version);
    const compiled = Object.entries(denoJson.exports)
      .map(([name, path]) => [name, `./dist/${path.slice(2, -3)}.js`]);
    assertEquals(Object.entries(packageJson.exports), compiled);
    assert(!("dependencies" in packageJson));
  });

  it("exports the promised names and no others", async () => {
    const names: Record<string, string> = {};
    for (const [name, path] of Object.entries(denoJson.exports)) {
      names[name] = Object.keys(await import(`../../${path}`)).sort().join(" ");
    }
    assertEquals(names, PUBLIC_NAMES);
  });

  it("installs from a tarball", () =>
    inScratchFolder((folder) => {
      outputOf("npm", ["pack", "--pack-destination", folder]);
      assertInstalls(folder, join(folder, readdirSync(folder)[0]!));
    }));

  it("installs from git", () =>
    inScratchFolder((folder) => {
      assertInstalls(folder, `git+file://${snapshot(folder)}`);
    }));
});
