// Says where a module failed to load, and what would load it.

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import process from "node:process";
import { fileURLToPath, pathToFileURL } from "node:url";
import { describeThrown } from "../../core/errors.ts";
import { LongError } from "../errors.ts";

export const isNode: boolean = !process.versions.deno && !process.versions.bun;

/** What the runtimes' errors may have. */
interface Thrown {
  name?: string;
  code?: string;
  message?: string;
  stack?: string;
  /** Bun's. */
  errors?: unknown[];
  position?: { file: string; line: number } | null;
}

/** True if the runtime could not find or read some code, as opposed to the code failing when run. */
export function needsLoader(thrown: unknown): boolean {
  const { name, code }: Thrown = Object(thrown);
  return name === "SyntaxError" ||
    /MODULE_NOT_FOUND|^ERR_(UNKNOWN_FILE|UNSUPPORTED_|IMPORT_|REQUIRE_)/.test(
      `${code}`,
    );
}

export function explainFailure(
  file: string,
  thrown: unknown,
  hadLoader: boolean,
): Error {
  const cause = (Object(thrown) as Thrown).errors?.[0] ?? thrown;
  const error: Thrown = Object(cause);
  // deno-lint-ignore no-control-regex
  const reason = describeThrown(cause).replace(/\x1b\[[\d;]*m/g, "").trimEnd();
  const place = placeOf(error, file);
  const advice = !hadLoader && needsLoader(cause) ? adviceFor(error, file) : [];
  return new LongError(
    [
      `Cannot load ${file}: ${reason}`,
      ...place ? [`  at ${place}`] : [],
      ...advice,
    ].join("\n"),
  );
}

function placeOf(
  { name, message = "", stack = "", position }: Thrown,
  file: string,
): string | undefined {
  if (position) return `${position.file}:${position.line}`;
  if (/:\d+:\d+/.test(message)) return;
  const [, missing, importer] =
    /^Cannot find \w+ '(.+)'(?: imported from |\nRequire stack:\n- )(.+)/.exec(
      message,
    ) ?? [];
  if (importer) return `${importer}${lineNaming(basename(missing!), importer)}`;
  const place = placeIn(stack);
  if (place || !isNode || name !== "SyntaxError") return place;
  // Node tells where JavaScript's syntax is wrong only when nothing catches the error.
  const script = `import ${JSON.stringify(pathToFileURL(file).href)}`;
  const args = [...process.execArgv, "--input-type=module", "-e", script];
  return placeIn(
    spawnSync(process.execPath, args, { encoding: "utf8", timeout: 10_000 })
      .stderr ?? "",
  );
}

/** The first file and line in a stack, unless it is of a loader or of this program. */
function placeIn(stack: string): string | undefined {
  const [, path, line] =
    /(?:^|\(|at )((?:file:\/\/|\/|[A-Z]:\\)[^\n?]*?)(?:\?\S*?)?:(\d+)(?::\d+\)?)?$/m
      .exec(stack) ?? [];
  if (
    !path || /cli.module.\w+\.[jt]s$|node_modules.(tsx|jiti|esbuild)/.test(path)
  ) return;
  return `${path.startsWith("file:") ? fileURLToPath(path) : path}:${line}`;
}

/** Such as ":3", for the first line of a file whose import ends in `name`. */
function lineNaming(name: string, file: string): string {
  try {
    const lines = readFileSync(file, "utf8").split("\n");
    const index = lines.findIndex((line) =>
      line.includes(`${name}"`) || line.includes(`${name}'`)
    );
    return index < 0 ? "" : `:${index + 1}`;
  } catch {
    return "";
  }
}

function adviceFor({ code, message = "" }: Thrown, file: string): string[] {
  const isSyntaxWrong = code === "ERR_INVALID_TYPESCRIPT_SYNTAX";
  if (!isNode || isSyntaxWrong || !/\.[cm]?tsx?\b/.test(`${file} ${message}`)) {
    return [];
  }
  const words = process.argv.slice(2).map((word) =>
    /^[\w./=:,@-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`
  );
  return [
    "Node alone runs only some TypeScript. With tsx or jiti in the project, this command uses it:",
    `  npm install --save-dev tsx && npx variantvector ${words.join(" ")}`,
  ];
}
