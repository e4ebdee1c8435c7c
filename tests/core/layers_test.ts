import { assertEquals, assertLess } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { root } from "../support/tools.ts";

/** Imports point only upward. Folders on one line do not know each other. */
const LAYERS = [
  ["core"],
  ["wire"],
  ["vector"],
  ["stream", "schema"],
  ["json"],
  ["reflect", "compile"],
  ["edge", "generate"],
  ["service"],
  ["cli"],
];

const levelOf = (folder: string) =>
  LAYERS.findIndex((line) => line.includes(folder));

function isAllowed(file: string, specifier: string): boolean {
  const from = file.split("/")[0]!;
  if (!specifier.startsWith(".")) {
    return from === "cli" && specifier.startsWith("node:");
  }
  const to = join(dirname(file), specifier).split("/")[0]!;
  // Only its own entry point may lead to generated code.
  return to === from ||
    to !== "compile" && levelOf(to) >= 0 && levelOf(to) < levelOf(from);
}

const imports = readdirSync(join(root, "src"), {
  recursive: true,
  encoding: "utf8",
})
  .filter((file) => file.endsWith(".ts"))
  .flatMap((file) => {
    const code = readFileSync(join(root, "src", file), "utf8");
    // An entry point passes on a type of the root, only so that declaration files can name those.
    const statements =
      /^(?:import|export)(?! type \{ Result \} from "..\/..\/mod)(?: [\w\s{},*]* from)? "(.+)";$/gm;
    return Array.from(
      code.matchAll(statements),
      ([, specifier]) => [file, specifier!] as const,
    );
  });

describe("the layers", () => {
  it("are kept by every import", () => {
    assertLess(300, imports.length);
    assertEquals(
      imports.filter(([file, specifier]) => !isAllowed(file, specifier)),
      [],
    );
  });

  it("have no circle of imports, not even of types", () => {
    // Files that import nothing of what is left are taken away, until none is.
    let left = imports.map((
      [file, specifier],
    ) => [file, join(dirname(file), specifier)]);
    for (let count = 0; count !== left.length;) {
      count = left.length;
      const importing = new Set(left.map(([file]) => file));
      left = left.filter(([, target]) => importing.has(target));
    }
    assertEquals(left, []);
  });

  it("forbid imports downward, sideways and of the platform", () => {
    for (
      const [file, specifier] of [
        ["wire/a.ts", "../vector/b.ts"],
        ["stream/a.ts", "../schema/b.ts"],
        ["edge/a.ts", "node:fs"],
        ["edge/a.ts", "../compile/mod.ts"],
      ]
    ) {
      assertEquals(isAllowed(file!, specifier!), false);
    }
  });
});
