// The package as Deno gets it from JSR: the published files alone, behind `jsr:` specifiers.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import denoJson from "../../deno.json" with { type: "json" };
import { inScratchFolder } from "../support/scratch.ts";
import { root } from "../support/tools.ts";
import { assertLinksLead } from "./links.ts";

const { name, version, exports, publish } = denoJson;

function publishedFiles(): Map<string, Uint8Array<ArrayBuffer>> {
  const paths = publish.include.flatMap((entry) =>
    statSync(join(root, entry)).isFile()
      ? [entry]
      : readdirSync(join(root, entry), { recursive: true, encoding: "utf8" })
        .map((path) => `${entry}/${path}`)
  ).filter((path) =>
    statSync(join(root, path)).isFile() &&
    !publish.exclude.some((entry) => path.startsWith(`${entry}/`))
  );
  return new Map(
    paths.map((
      path,
    ) => [`/${path}`, new Uint8Array(readFileSync(join(root, path)))]),
  );
}

/** Serves the layout of https://jsr.io/docs/api, and gives a function that runs Deno against it. */
function withRegistry(
  use: (
    deno: (...args: string[]) => Promise<string>,
    folder: string,
  ) => Promise<void>,
) {
  const files = publishedFiles();
  const manifest = Object.fromEntries([...files].map(([path, bytes]) => [path, {
    size: bytes.length,
    checksum: `sha256-${createHash("sha256").update(bytes).digest("hex")}`,
  }]));
  const documents: Record<string, unknown> = {
    [`/${name}/meta.json`]: { latest: version, versions: { [version]: {} } },
    [`/${name}/${version}_meta.json`]: { manifest, exports },
  };
  return inScratchFolder(async (folder) => {
    await using registry = Deno.serve({
      hostname: "127.0.0.1",
      port: 0,
      onListen() {},
    }, ({ url }) => {
      const { pathname } = new URL(url);
      const file = files.get(pathname.replace(`/${name}/${version}`, ""));
      if (file) return new Response(file);
      return pathname in documents
        ? Response.json(documents[pathname])
        : new Response(null, { status: 404 });
    });
    await use(async (...args) => {
      const { stdout, stderr, success } = await new Deno.Command(
        Deno.execPath(),
        {
          args,
          cwd: folder,
          env: {
            JSR_URL: `http://127.0.0.1:${registry.addr.port}/`,
            DENO_DIR: join(folder, ".cache"),
            NO_COLOR: "1",
          },
        },
      ).output();
      return success
        ? new TextDecoder().decode(stdout)
        : `failed: ${new TextDecoder().decode(stderr)}`;
    }, folder);
  });
}

const programs = [
  ...readFileSync(join(root, "README.md"), "utf8").matchAll(
    /^```ts\n([^]*?)^```/gm,
  ),
].map(([, code]) => code!);

describe("from JSR", () => {
  it("the docs link to what is published", () =>
    assertLinksLead(
      Array.from(publishedFiles().keys(), (path) => path.slice(1)),
      (path) => readFileSync(join(root, path), "utf8"),
    ));

  it("the README's programs run, with types", () =>
    withRegistry(async (deno, folder) => {
      writeFileSync(join(folder, "first.ts"), programs[0]!);
      assertStringIncludes(await deno("run", "--check", "first.ts"), "Hello");

      writeFileSync(
        join(folder, "wrong.ts"),
        `import { pack } from "jsr:${name}"; pack([true]);`,
      );
      assertStringIncludes(await deno("check", "wrong.ts"), "TS2322");

      assertEquals(await deno("add", `jsr:${name}`), "");
      assert(programs.length > 1);
      for (const program of programs) {
        writeFileSync(join(folder, "main.ts"), program);
        const printed = await deno("run", "--check", "main.ts");
        assert(!printed.startsWith("failed"), printed);
      }
    }));

  it("the command line runs, and loads a module that imports the package", () =>
    withRegistry(async (deno, folder) => {
      const cli = (...args: string[]) =>
        deno("run", "-RW", `jsr:${name}/cli`, ...args);
      assertEquals(await cli("--version"), `${version}\n`);
      assertEquals(await deno("add", `jsr:${name}`), "");
      const module =
        `import * as s from "${name}/schema"; export const Point = s.record({ x: s.int("compact") });`;
      writeFileSync(join(folder, "point.ts"), module);
      writeFileSync(join(folder, "point.json"), '{"x":-1}');
      assertEquals(
        await cli("pack", "--schema", "point.ts", "--to", "hex", "point.json"),
        "010001\n",
      );
      assertStringIncludes(
        await cli("generate", "go", "point.ts"),
        "type Point struct",
      );

      // An installed command does not see the project's imports, so the module must say jsr: itself.
      await deno(
        "install",
        "-g",
        "-RW",
        "--root",
        "installed",
        "-n",
        "vv",
        `jsr:${name}/cli`,
      );
      const installed = () =>
        deno(
          "eval",
          `
        const { stdout, stderr } = await new Deno.Command("installed/bin/vv", {
          args: ["describe", "point.ts"],
          env: { PATH: ${
            JSON.stringify(join(Deno.execPath(), ".."))
          } + ":" + Deno.env.get("PATH") },
        }).output();
        console.log(new TextDecoder().decode(stdout.length ? stdout : stderr));`,
        );
      assertStringIncludes(await installed(), "Cannot load");
      writeFileSync(
        join(folder, "point.ts"),
        module.replace(name, `jsr:${name}`),
      );
      assertStringIncludes(await installed(), '"Point"');
    }));
});
