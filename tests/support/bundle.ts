import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { root, tool } from "./tools.ts";

/** Bundles and minifies a module whose imports start at a folder of the project. */
export function bundle(source: string, folder = "."): string {
  const flags = ["--bundle", "--minify", "--format=esm", "--loader=ts"];
  return execFileSync(tool("esbuild"), flags, {
    cwd: join(root, folder),
    input: source,
    encoding: "utf8",
  });
}

export const gzippedSize = (code: string) =>
  gzipSync(code, { level: 9 }).length;
