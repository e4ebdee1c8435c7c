// Module hooks that let Node 20 run TypeScript and follow the import map.

import { readFile } from "node:fs/promises";
import { transform } from "esbuild";

const mapUrl = new URL("../import_map.json", import.meta.url);
const { imports } = JSON.parse(await readFile(mapUrl, "utf8"));

export function resolve(specifier, context, nextResolve) {
  const mapped = imports[specifier];
  return nextResolve(
    mapped ? new URL(mapped, mapUrl).href : specifier,
    context,
  );
}

export async function load(url, context, nextLoad) {
  if (!url.endsWith(".ts")) return nextLoad(url, context);
  const { code } = await transform(await readFile(new URL(url), "utf8"), {
    loader: "ts",
    target: "node20.10",
    sourcefile: url,
    sourcemap: "inline",
  });
  return { format: "module", source: code, shortCircuit: true };
}
