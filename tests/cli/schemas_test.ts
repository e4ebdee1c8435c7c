import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { describe as suite, it } from "@std/testing/bdd";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { unwrap } from "../../mod.ts";
import { generate } from "../../src/generate/generate.ts";
import { describe } from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { cli } from "../support/cli.ts";
import { plainPack } from "../support/plain_codec.ts";
import { inScratchFolder } from "../support/scratch.ts";
import { root } from "../support/tools.ts";

const Item = s.record({ name: s.string, weight: s.float("compact") });
const Order = s.record({
  id: s.u64,
  items: s.array(Item),
  pay: s.union({ cash: s.bool, card: s.dict(s.bytes) }),
  note: s.optional(s.string),
});
const description = describe({ Item, Order });
const ORDER = unwrap(s.encode(Order, {
  id: 2n ** 64n - 1n,
  items: [{ name: "é\x1b", weight: -0 }],
  pay: { kind: "card", value: { a: Uint8Array.of(1) } },
}));
const ORDER_JSON =
  '{"id":"18446744073709551615","items":[{"name":"é\\u001b","weight":-0}],"pay":{"kind":"card","value":{"a":"AQ=="}}}\n';

/** `save` writes a file, and gives its path. */
const withFiles = (
  use: (
    save: (name: string, content: unknown) => string,
    typed: string,
  ) => Promise<void>,
) =>
  inScratchFolder((folder) => {
    function save(name: string, content: unknown) {
      const isRaw = typeof content === "string" ||
        content instanceof Uint8Array;
      writeFileSync(
        join(folder, name),
        isRaw ? content : JSON.stringify(content),
      );
      return join(folder, name);
    }
    return use(
      save,
      `--schema ${save("orders.json", description)} --type Order`,
    );
  });

async function assertFails(
  args: string,
  status: number,
  message: string,
  input: string | Uint8Array = "",
) {
  const result = await cli(args, input);
  assertStringIncludes(result.stderr, message);
  assertEquals(result.status, status);
  return result.stdout;
}

const moduleOf = (code: string) =>
  `import * as s from "${
    pathToFileURL(join(root, "dist/src/schema/mod.js"))
  }";\n${code}`;

suite("a SOURCE", () => {
  it("that is a module gives its exported schemas, hooks included", () =>
    withFiles(async (save) => {
      const file = save(
        "a b#.mjs",
        moduleOf(
          'export const Even = s.refine(s.uint, (n) => n % 2 === 0, "is odd"), other = 7;',
        ),
      );
      assertEquals(
        JSON.parse((await cli(["describe", file])).stdout),
        describe({ Even: s.uint }),
      );
      const { status, stderr } = await cli(["pack", "--schema", file], "3");
      assertEquals([status, stderr.includes("is odd")], [1, true]);
    }));

  it("may be TypeScript where the runtime runs it, and else says what to do", () =>
    withFiles(async (save) => {
      const { stdout, stderr } = await cli(
        `describe ${
          save("a.mts", moduleOf("export const Id: object = s.u64;"))
        }`,
      );
      const { deno, bun } = process.versions;
      if (deno || bun || Reflect.get(process.features, "typescript")) {
        assertEquals(JSON.parse(stdout), describe({ Id: s.u64 }));
      } else assertStringIncludes(stderr, "npm install --save-dev tsx");
    }));

  it("reads the same with a BOM and with CRLF", () =>
    withFiles(async (save) => {
      const clean = `${JSON.stringify(description, null, 2)}\n`;
      const saved = `\ufeff${clean.replaceAll("\n", "\r\n")}`;
      assertEquals(
        (await cli(`describe ${save("saved.json", saved)}`)).stdout,
        clean,
      );
    }));

  it("that is faulty is named, and leaves the output file as it was", () =>
    withFiles(async (save) => {
      const out = save("out", "kept");
      for (
        const [file, message] of [
          [
            save("cut.json", '{\n"version": one}'),
            "cut.json, line 2: one is not JSON",
          ],
          [
            save("new.json", { version: 6 }),
            "reads the versions 1, 2, 3, 4, 5",
          ],
          [save("none.mjs", "export const a = 1;"), "exports no schema"],
          [
            save("throws.mjs", 'throw new Error("\\x1b[2J");'),
            "Error: \\u001b[2J",
          ],
          [`${out}.ts`, "no such file"],
        ]
      ) await assertFails(`generate go ${file} -o ${out}`, 1, message!);
      assertEquals(readFileSync(out, "utf8"), "kept");
    }));
});

suite("check", () => {
  it("fails only for a breaking change, and says where, what follows and what to do", () =>
    withFiles(async (save) => {
      const checkOf = (after: Record<string, s.Schema<unknown, never>>) =>
        `check ${save("before.json", describe({ Item }))} ${
          save("after.json", describe(after))
        }`;
      const same = await cli(checkOf({ Item }));
      assertEquals([same.status, same.stdout], [0, ""]);
      const grown = await cli(
        checkOf({
          Item: s.record({
            name: s.string,
            weight: s.float("compact"),
            "\x1b": s.optional(s.uint),
          }),
        }),
      );
      assertEquals([grown.status, grown.stdout.split(": ", 2)], [0, [
        "safe",
        'Item["\\u001b"]',
      ]]);
      const lines = await assertFails(
        checkOf({
          Item: s.record({ weight: s.float("compact"), name: s.string }),
        }),
        1,
        "2 breaking changes",
      );
      assert(
        /^breaking: Item\.name: The field moves from position 0 to 1\. .+\. Restore the order/m
          .test(lines),
        lines,
      );
    }));
});

suite("check of two modules", () => {
  const statusOf = (before: string, after: string, flags = "") => {
    const service = `import { service } from "${
      pathToFileURL(join(root, "dist/src/service/mod.js"))
    }";`;
    let status = -1;
    return withFiles(async (save) => {
      const [old, now] = [before, after].map((code, i) =>
        save(`${i}.mjs`, moduleOf(service + code))
      );
      status = (await cli(`check ${old} ${now} ${flags}`)).status;
    }).then(() => status);
  };

  it("fails for a changed fallback", async () => {
    const job = (n: number) =>
      `export const Job = s.record({ retries: s.optional(s.uint, ${n}) });`;
    assertEquals(await statusOf(job(3), job(5)), 1);
  });

  it("fails for a field that is renamed in a service, unless only bytes count", async () => {
    const api = (name: string) =>
      `export const User = s.record({ ${name}: s.string }); export const api = service({ me: { output: s.array(User) } });`;
    assertEquals(await statusOf(api("name"), api("title")), 1);
    assertEquals(await statusOf(api("name"), api("title"), "--for binary"), 0);
  });

  it("looks inside plain objects", async () => {
    const schemas = (fields: string) =>
      `export const all = { get boom() { throw 1; }, bank: { Move: s.record({ ${fields} }) } }; all.self = all;`;
    assertEquals(
      await statusOf(
        schemas("from: s.uint, to: s.uint"),
        schemas("to: s.uint, from: s.uint"),
      ),
      1,
    );
    assertEquals(
      await statusOf(schemas("to: s.uint"), schemas("to: s.uint")),
      0,
    );
  });
});

suite("what a schema does not know", () => {
  const Open = s.tagged("t", {
    other: s.record({ note: s.optional(s.string) }),
  }, { unknown: "other" });
  const withOpen = (use: (flags: string) => Promise<void>) =>
    withFiles((save) =>
      use(`--schema ${save("open.json", describe({ Open }))}`)
    );

  it("is refused by unpack, unless it is to be ignored", () =>
    withOpen(async (flags) => {
      for (
        const bytes of [
          plainPack([0, plainPack([0, "newer"])]),
          plainPack([7, "newer"]),
        ]
      ) {
        await assertFails(`unpack ${flags}`, 1, "use --ignore-unknown", bytes);
        assertEquals(
          (await cli(`unpack ${flags} --ignore-unknown`, bytes)).stdout,
          '{"t":"other"}\n',
        );
        assertEquals(
          (await cli(`inspect ${flags}`, bytes)).stdout.includes(
            "not in the schema",
          ),
          true,
        );
      }
    }));

  it("is refused by pack, unless it is to be ignored", () =>
    withOpen(async (flags) => {
      const json = '{"t":"other","nite":"a"}';
      await assertFails(
        `pack ${flags}`,
        1,
        "nite: the key is not in the schema; to drop it, use --ignore-unknown",
        json,
      );
      assertEquals(
        (await cli(`pack ${flags} --ignore-unknown`, json)).bytes,
        plainPack([0, plainPack([0])]),
      );
    }));
});

suite("generate", () => {
  it("writes the language in the package, and refuses a name that would be code", () =>
    withFiles(async (save) => {
      const source = save("orders.json", description);
      assertEquals(
        (await cli(`generate cpp ${source} --package a::b`)).stdout,
        generate("cpp", description, "a::b"),
      );
      await assertFails(
        `generate go ${source} --package a;b`,
        2,
        "--package must be",
      );
      await assertFails(`generate rust ${source}`, 2, "one of go, cpp");
    }));
});

suite("with --schema", () => {
  it("unpack and pack use the JSON form, and keep what precedes a fault", () =>
    withFiles(async (_, typed) => {
      assertEquals(
        await assertFails(
          `unpack ${typed}`,
          1,
          "Cannot decode id:",
          Uint8Array.of(...ORDER, 1, 1, 0),
        ),
        ORDER_JSON,
      );
      const { bytes, stderr } = await cli(
        `pack ${typed}`,
        `\ufeff${ORDER_JSON}\r\n{\r\n"id": true}`,
      );
      assertEquals(bytes, ORDER);
      assert(/line 3: .*\bid\b.*type-mismatch/.test(stderr), stderr);
    }));

  it("pack reads long integers exactly", () =>
    withFiles(async (save) => {
      const schema = save("id.json", describe({ Id: s.u64 }));
      assertEquals(
        (await cli(`pack --schema ${schema}`, "1790000000123456789")).bytes,
        plainPack([1790000000123456789n]),
      );
    }));

  it("inspect shows names and values, nested ones included", () =>
    withFiles(async (_, typed) => {
      const { stdout } = await cli(
        `inspect ${typed}`,
        Uint8Array.of(5, ...ORDER.subarray(1), 0, 7),
      );
      assertEquals(
        stdout.trimEnd().split("\n").slice(1).map((line) => line.slice(37)),
        [
          "message 0, Order: record, count 5",
          '  id: "18446744073709551615"',
          "  items: array, count 1",
          "    [0]: record, count 2",
          '      name: "é\\u001b"',
          "      weight: -0",
          "  pay: union, count 2",
          '    case: "card"',
          "    value: dict, count 2",
          '      [0].key: "a"',
          '      [0].value: "AQ=="',
          "  note: absent",
          "  [4]: not in the schema, skipped",
        ],
      );
    }));

  it("inspect points at the faulty field", () =>
    withFiles(async (_, typed) => {
      const bytes = plainPack([7, plainPack([plainPack(["a", "b"])])]);
      const dump = await assertFails(
        `inspect ${typed}`,
        1,
        "Cannot decode items[0].weight:",
        bytes,
      );
      assert(
        / 12 {2}01 +items\[0\]\.weight: refused\n +\^\^ +type-mismatch\n$/.test(
          dump,
        ),
        dump,
      );
      await assertFails(
        `inspect ${typed} --max-depth 2`,
        1,
        "items[0]: what starts at offset 6 is above --max-depth (2)",
        bytes,
      );
    }));

  it("needs a type among several, and no flag that fights it", () =>
    withFiles(async (_, typed) => {
      await assertFails(
        `unpack ${typed.replace(" --type Order", "")}`,
        2,
        "--type is needed, as one of Item, Order",
      );
      await assertFails(
        `unpack ${typed} --integers number`,
        2,
        "does not apply with --schema",
      );
      await assertFails("unpack --type Order", 2, "--type needs --schema");
    }));
});
