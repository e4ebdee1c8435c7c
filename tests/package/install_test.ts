// Everything starts from a clone in which nothing has been installed.

import {
  assertEquals,
  assertLess,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import denoJson from "../../deno.json" with { type: "json" };
import { inScratchFolder } from "../support/scratch.ts";
import { outputOf, root, tool } from "../support/tools.ts";
import { assertLinksLead } from "./links.ts";

const COMPILERS = ["typescript-oldest", "typescript-newest"]
  .map((name) => join(root, "tests/node_modules", name, "bin/tsc"));

const MAIN = `
import { pack, unwrap } from "@nir3x/variantvector";
import * as s from "@nir3x/variantvector/schema";
import { unpackBody } from "@nir3x/variantvector/stream";
import { varintSize } from "@nir3x/variantvector/varint";
const vector = unwrap(await unpackBody(new Response(unwrap(pack([300, "hi"])))));
const { n, text } = unwrap(s.fromVector(s.record({ n: s.uint, text: s.string }), vector));
console.log([n, text].join(), String(unwrap(varintSize(n))));
`;

const each = (line: (i: number) => string) =>
  Array.from({ length: 100 }, (_, i) => line(i)).join("\n");

const LARGE_SERVICE = `import * as s from "@nir3x/variantvector/schema";
import { client, serve, service } from "@nir3x/variantvector/service";
export const large = service({${
  each((i) =>
    `r${i}: { input: s.record({ a${i}: s.uint }), output: s.record({ b${i}: s.array(s.uint) }), errors: { e${i}: { status: 400, data: s.uint } } },`
  )
}});
export const handle = serve(large, {}, {${
  each((i) =>
    `r${i}: ({ a${i} }, { fail }) => a${i} ? { b${i}: [1] } : fail("e${i}", 0),`
  )
}});
export const api = client(large, "/");
${
  each((i) =>
    `api.r${i}({ a${i}: 1 }).then((result) => result.ok ? result.value.b${i} : result.error.kind === "e${i}" && result.error.data);`
  )
}`;

/** A repository that holds the working tree, committed or not. */
function snapshot(folder: string): string {
  const copy = join(folder, "source");
  const files = outputOf("git", ["ls-files", "-co", "--exclude-standard"]);
  for (const file of files.trim().split("\n")) {
    if (existsSync(join(root, file))) {
      cpSync(join(root, file), join(copy, file));
    }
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

function createApp(folder: string): string {
  const app = join(folder, "app");
  mkdirSync(app);
  writeFileSync(join(app, "package.json"), '{ "type": "module" }');
  writeFileSync(join(app, "main.js"), MAIN);
  return app;
}

function assertRuns(app: string, runtimes: string[]) {
  const installed = readdirSync(join(app, "node_modules"));
  assertEquals(installed.filter((name) => name[0] !== "."), ["@nir3x"]);
  for (const runtime of runtimes) {
    assertEquals(outputOf(runtime, ["main.js"], app), "300,hi 2\n");
    const bin = "node_modules/.bin/variantvector";
    assertEquals(
      outputOf(runtime, [bin, "--version"], app),
      `${denoJson.version}\n`,
    );
  }
}

const programsOf = (app: string) =>
  readdirSync(join(app, "programs")).map((name) => `programs/${name}`);

function compile(app: string, compiler: string, args: string[]) {
  const flags =
    "--strict --declaration --target es2022 --outDir out --types ws --skipLibCheck";
  outputOf(tool("node"), [compiler, ...flags.split(" "), ...args], app);
}

/** Each program is compiled alone, so that none lends another the name of a type. */
function assertCompiles(app: string) {
  for (
    const name of [
      "@types",
      "@cloudflare",
      "@standard-schema",
      "@hono",
      "@supabase",
      "serverless-http",
      "hono",
      "@tanstack",
      "@hookform",
      "react-hook-form",
    ]
  ) {
    symlinkSync(
      join(root, "tests/node_modules", name),
      join(app, "node_modules", name),
    );
  }
  cpSync(join(root, "tests/package/platforms"), join(app, "platforms"), {
    recursive: true,
  });
  cpSync(join(root, "tests/system/probes"), join(app, "tests/system/probes"), {
    recursive: true,
  });
  cpSync(join(root, "examples"), join(app, "examples"), { recursive: true });
  cpSync(join(root, "tests/package/programs"), join(app, "programs"), {
    recursive: true,
  });
  writeFileSync(join(app, "programs/large_service.ts"), LARGE_SERVICE);
  for (const compiler of COMPILERS) {
    for (const file of programsOf(app)) {
      compile(app, compiler, ["--module", "nodenext", file]);
    }
  }
}

/** For `moduleResolution: "node10"`, which does not know `exports`. */
function assertCompilesWithoutExports(app: string) {
  compile(app, COMPILERS[0]!, [
    "--module",
    "es2022",
    "--moduleResolution",
    "node10",
    ...programsOf(app),
  ]);
}

function assertMessagesHelp(app: string) {
  cpSync(join(root, "tests/package/mistakes.txt"), join(app, "mistakes.ts"));
  const flags = [
    "--strict",
    "--noEmit",
    "--skipLibCheck",
    "--module",
    "nodenext",
    "--target",
    "es2022",
  ];
  const { message } = assertThrows(
    () => outputOf(tool("node"), [COMPILERS[0]!, ...flags, "mistakes.ts"], app),
    Error,
  );
  const errors = message.split(/^mistakes.ts/m).slice(1);
  // Each line that must not compile ends with words of its message, and the most characters that it may have.
  const expected = [
    ...readFileSync(join(app, "mistakes.ts"), "utf8").matchAll(
      /; \/\/ (.+) < (\d+)$/gm,
    ),
  ];
  assertEquals(errors.length, expected.length, message);
  expected.forEach(([, words, most], i) => {
    assertStringIncludes(errors[i]!, words!);
    assertLess(errors[i]!.length, Number(most), errors[i]);
  });
}

function assertPlatformsCompile(app: string) {
  const flags = [
    "--strict",
    "--noEmit",
    "--skipLibCheck",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    "--allowImportingTsExtensions",
  ];
  for (
    const args of [
      [
        "--lib",
        "es2024",
        "--types",
        "@cloudflare/workers-types",
        "platforms/cloudflare.ts",
        "examples/recipes/worker_websocket.ts",
        "examples/agent/worker.ts",
      ],
      ["--lib", "es2024", "--types", "bun", "platforms/bun.ts"],
      [
        "--types",
        "node",
        ...[
          "hono",
          "express",
          "websocket",
          "retry",
          "resume",
          "lambda",
          "supabase",
        ].map((name) => `examples/recipes/${name}.ts`),
        ...["query", "form"].map((name) => `tests/system/probes/${name}.ts`),
      ],
    ]
  ) outputOf(tool("node"), [COMPILERS[1]!, ...flags, ...args], app);
}

describe("a fresh clone", () => {
  it("passes Deno's type and publish checks", () =>
    inScratchFolder((folder) => {
      const clone = snapshot(folder);
      outputOf(Deno.execPath(), ["check", "mod.ts", "src"], clone);
      outputOf(Deno.execPath(), ["publish", "--dry-run"], clone);
    }));

  it("packs a sound tarball, whose types compile and whose docs link within it", () =>
    inScratchFolder((folder) => {
      const packed = outputOf("npm", [
        "pack",
        "--json",
        "--pack-destination",
        folder,
      ], snapshot(folder));
      const tarball = join(folder, JSON.parse(packed)[0].filename);
      outputOf(tool("node"), [tool("publint"), "--strict", tarball]);
      // The package is ESM only.
      outputOf(tool("node"), [
        tool("attw"),
        tarball,
        "--ignore-rules",
        "cjs-resolves-to-esm",
      ]);
      const app = createApp(folder);
      outputOf("npm", ["install", tarball], app);
      assertRuns(app, ["node", tool("bun")]);
      assertCompiles(app);
      assertCompilesWithoutExports(app);
      assertMessagesHelp(app);
      assertPlatformsCompile(app);
      const installed = join(app, "node_modules", denoJson.name);
      assertLinksLead(
        readdirSync(installed, { recursive: true, encoding: "utf8" }),
        (path) => readFileSync(join(installed, path), "utf8"),
      );
    }));

  it("has declaration files as JSR makes them, which a user's own can build on", () =>
    inScratchFolder((folder) => {
      const tarball = join(folder, "package.tgz");
      outputOf(
        Deno.execPath(),
        ["pack", "--output", tarball],
        snapshot(folder),
      );
      const app = createApp(folder);
      outputOf("npm", ["install", tarball], app);
      assertCompiles(app);
    }));

  it("installs from git with npm", () =>
    inScratchFolder((folder) => {
      const app = createApp(folder);
      outputOf("npm", ["install", `git+file://${snapshot(folder)}`], app);
      assertRuns(app, ["node", tool("bun")]);
    }));

  it("installs from git with Bun", () =>
    inScratchFolder((folder) => {
      const app = createApp(folder);
      outputOf(tool("bun"), ["add", `git+file://${snapshot(folder)}`], app);
      assertRuns(app, [tool("bun")]);
      const unbuilt = assertThrows(
        () => outputOf("node", ["node_modules/.bin/variantvector"], app),
        Error,
      );
      const [trust] = /(?<=bun )pm trust \S+/.exec(unbuilt.message)!;
      outputOf(tool("bun"), trust.split(" "), app);
      assertRuns(app, ["node"]);
    }));

  it("installs from git with pnpm, once its build is allowed", () =>
    inScratchFolder((folder) => {
      const app = createApp(folder);
      const args = ["add", `git+file://${snapshot(folder)}`];
      const refusal = assertThrows(
        () => outputOf(tool("pnpm"), args, app),
        Error,
        "allowBuilds",
      );
      const [line] = /"@nir3x\/variantvector@git.*": true/.exec(
        refusal.message,
      )!;
      writeFileSync(
        join(app, "pnpm-workspace.yaml"),
        `allowBuilds:\n  ${line}\n`,
      );
      outputOf(tool("pnpm"), args, app);
      assertEquals(outputOf("node", ["main.js"], app), "300,hi 2\n");
    }));

  it("is found by Deno through links", () =>
    inScratchFolder((folder) => {
      mkdirSync(join(folder, "app"));
      writeFileSync(join(folder, "app/main.js"), MAIN);
      writeFileSync(
        join(folder, "app/deno.json"),
        JSON.stringify({ links: [snapshot(folder)] }),
      );
      assertEquals(
        outputOf(Deno.execPath(), ["run", "main.js"], join(folder, "app")),
        "300,hi 2\n",
      );
    }));
});
