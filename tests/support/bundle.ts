import { execFileSync } from "node:child_process";
import { root, tool } from "./tools.ts";

/** Bundles and minifies a module whose imports start at the project's root. */
export function bundle(source: string): string {
  const flags = ["--bundle", "--minify", "--format=esm", "--loader=ts"];
  return execFileSync(tool("esbuild"), flags, {
    cwd: root,
    input: source,
    encoding: "utf8",
  });
}
