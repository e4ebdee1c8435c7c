// The command line on the schema modules of real projects, under each runtime.

import {
  assert,
  assertEquals,
  assertMatch,
  assertStringIncludes,
} from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { mkdirSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { start } from "../support/cli.ts";
import { inScratchFolder } from "../support/scratch.ts";
import { NODES, root, tool } from "../support/tools.ts";

const BIN = join(root, "bin/variantvector.js");
const COMMANDS = {
  "Node": [NODES.Node, BIN],
  "Node LTS": [NODES["Node LTS"], BIN],
  "Bun": [tool("bun"), BIN],
  "Deno": [
    Deno.execPath(),
    "run",
    "--quiet",
    "-A",
    join(root, "src/cli/mod.ts"),
  ],
};

const IMPORT = 'import * as s from "@nir3x/variantvector/schema";\n';
const move = (fields: string) =>
  `s.record({ ${fields.replace(/\w+/g, "$&: s.string")} })`;

type Run = (
  args: string,
  input?: string,
) => ReturnType<typeof start>["finished"];

/** A project with this package and `tools` installed. */
function inProject(
  command: string[],
  files: Record<string, string>,
  tools: string[],
  use: (run: Run, folder: string) => Promise<void>,
) {
  return inScratchFolder((folder) => {
    for (
      const [name, text] of Object.entries({
        "package.json": '{"type":"module"}',
        ...files,
      })
    ) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), text);
    }
    mkdirSync(join(folder, "node_modules/@nir3x"), { recursive: true });
    symlinkSync(root, join(folder, "node_modules/@nir3x/variantvector"));
    for (const name of tools) {
      symlinkSync(
        join(root, "tests/node_modules", name),
        join(folder, "node_modules", name),
      );
    }
    return use((args, input = "") => {
      const { child, finished } = start([
        "sh",
        "-c",
        'cd "$0" && exec "$@"',
        folder,
        ...command,
        ...args.split(" "),
      ]);
      child.stdin.end(input);
      return finished;
    }, folder);
  });
}

for (const [runtime, command] of Object.entries(COMMANDS)) {
  describe(`a module under ${runtime}`, () => {
    it("is seen whole, in namespaces and as CommonJS", () => {
      const versions = Object.entries({ a: "from, to", b: "to, from" }).flatMap(
        ([name, fields]) => [
          [
            `${name}_inner.js`,
            `${IMPORT}export const Move = ${
              move(fields)
            }; export * as outer from "./${name}.js";`,
          ],
          [
            `${name}.js`,
            `${IMPORT}export const Id = s.uint, bag = { Lost: ${
              move(fields)
            } }; export * as bank from "./${name}_inner.js";`,
          ],
          [
            `${name}.cjs`,
            `const s = require("${root}dist/src/schema/mod.js"); module.exports = { Ping: ${
              move("a")
            }, Move: ${move(fields)} };`,
          ],
        ],
      );
      return inProject(
        command,
        Object.fromEntries(versions),
        [],
        async (run) => {
          const nested = await run("check a.js b.js");
          assertEquals([nested.status, nested.stdout.includes("bank.Move")], [
            1,
            true,
          ], nested.stderr);
          assertStringIncludes(nested.stdout, `breaking: ["bag.Lost"]`);
          assertEquals(
            (await run("pack --schema a.js --to hex", "7")).stdout,
            "010007\n",
          );
          const whole = await run("check a.cjs b.cjs");
          assertEquals(
            [whole.status, whole.stdout.includes("breaking: Move.from")],
            [1, true],
            whole.stderr,
          );
        },
      );
    });

    it("has its routes checked, and their parts named", () => {
      const module = (fields: string) =>
        `${IMPORT}export const Id = s.uint, pay = { input: ${
          move(fields)
        }, path: "/pay" };`;
      return inProject(
        command,
        {
          "a.js": module("from, to"),
          "b.js": module("to, from"),
          "c.js": module("source, to"),
        },
        [],
        async (run) => {
          const statuses = await Promise.all(
            ["a.js b.js", "a.js c.js", "a.js c.js --for json"].map(async (
              args,
            ) => (await run(`check ${args}`)).status),
          );
          assertEquals(statuses, [1, 0, 1]);
          assertEquals(
            (await run("pack --schema a.js --to hex", "7")).stdout,
            "010007\n",
          );
          assertEquals(
            (await run(
              "pack --schema a.js --type pay.input --to hex",
              '{"from":"","to":""}',
            )).stdout,
            "0201000100\n",
          );
        },
      );
    });

    it("cannot write into the output, nor exit as a success", () =>
      inProject(
        command,
        {
          "loud.js":
            `${IMPORT}import fs from "node:fs"; import process from "node:process";
          console.log("one"); console.table([2]); process.stdout.write("three\\n"); fs.writeSync(1, "four\\n");
          export const Id = s.refine(s.uint, () => !console.info("five"));`,
          "exits.js":
            'import { exit } from "node:process"; (globalThis.Deno?.exit ?? exit)(0);',
        },
        [],
        async (run, folder) => {
          const { stdout, stderr } = await run(
            "pack --schema loud.js --to hex",
            "7",
          );
          assertEquals(stdout, "010007\n");
          assertMatch(stderr, /one[^]*2[^]*three\nfour\nfive/);
          for (
            const args of [
              "check exits.js exits.js",
              "describe exits.js -o out.json",
            ]
          ) {
            const { status, stderr } = await run(args);
            assertEquals(
              [status, stderr.includes("exits.js ended the program")],
              [1, true],
              stderr,
            );
          }
          assert(
            !readdirSync(folder).some((name) =>
              /^\.variantvector|out/.test(name)
            ),
          );
        },
      ));

    it("with an error in an import has that file and line named", () =>
      inProject(
        command,
        { "main.js": 'import "./bad.js";', "bad.js": "\n\nconst = 1;" },
        [],
        async (run) => {
          const { status, stderr } = await run("describe main.js");
          assertEquals(
            [status, stderr.includes("bad.js:3"), stderr.includes("\\u00")],
            [1, true, false],
            stderr,
          );
        },
      ));
  });
}

/** Each needs more than Node offers on its second line. */
const TYPESCRIPT = {
  "bare.ts": `${IMPORT}export { Money } from "./money";`,
  "js.ts": `${IMPORT}export { Money } from "./money.js";`,
  "paths.ts": `${IMPORT}export { Money } from "@/money";`,
  "enum.ts": `${IMPORT}enum Unit { Cent }\nexport const Money = s.uint;`,
  "type.ts":
    `${IMPORT}import { Cents, Money as M } from "./money.ts";\nexport const Money: s.Schema<Cents> = M;`,
  "old/common.ts":
    `// No module.\n${IMPORT}export const Money: object = s.uint;`,
};

const PROJECT = {
  ...TYPESCRIPT,
  "money.ts":
    `${IMPORT}export const Money = s.uint; export type Cents = number;`,
  "old/package.json": '{"type":"commonjs"}',
  "tsconfig.json": '{"compilerOptions":{"paths":{"@/*":["./*"]}}}',
  "spaces.ts": 'export * as till from "./money";',
};

describe("TypeScript that Node alone cannot load", () => {
  for (const runtime of ["Node", "Node LTS"] as const) {
    for (const loader of ["tsx", "jiti"]) {
      it(`loads on ${runtime} through the project's ${loader}`, () =>
        inProject(COMMANDS[runtime], PROJECT, [loader], async (run) => {
          await Promise.all(
            [...Object.keys(TYPESCRIPT), "spaces.ts"].map(async (file) => {
              const { stdout, stderr } = await run(`describe ${file}`);
              const name = file === "spaces.ts" ? "till.Money" : "Money";
              assertEquals(JSON.parse(stdout || "{}").schemas, {
                [name]: "uint",
              }, `${file} ${stderr}`);
            }),
          );
        }));
    }
  }

  it("has its line named otherwise, with a command that works", () =>
    inProject(COMMANDS["Node LTS"], PROJECT, [], async (run) => {
      for (const file of Object.keys(TYPESCRIPT)) {
        const { status, stderr } = await run(`describe ${file}`);
        assertEquals(status, 1);
        assertStringIncludes(stderr, `${file}:2\n`);
        assertStringIncludes(
          stderr,
          `npm install --save-dev tsx && npx variantvector describe ${file}`,
        );
      }
    }));
});
