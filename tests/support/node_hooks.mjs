// Module hooks that let Node 20 run TypeScript and follow the import map.

import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import process from "node:process";

const mapUrl = new URL("../import_map.json", import.meta.url);
const { imports } = JSON.parse(readFileSync(mapUrl, "utf8"));

// Each test file is a process, and would else start esbuild for the same sources.
const cache = new URL("../node_modules/.stripped/", import.meta.url);
mkdirSync(cache, { recursive: true });

export function resolve(specifier, context, nextResolve) {
  const mapped = imports[specifier];
  return nextResolve(
    mapped ? new URL(mapped, mapUrl).href : specifier,
    context,
  );
}

export async function load(url, context, nextLoad) {
  if (!url.endsWith(".ts")) return nextLoad(url, context);
  return { format: "module", source: await stripped(url), shortCircuit: true };
}

async function stripped(url) {
  const source = readFileSync(new URL(url), "utf8");
  const entry = new URL(
    createHash("sha256").update(url + source).digest("hex"),
    cache,
  );
  try {
    return readFileSync(entry, "utf8");
  } catch {
    const { transform } = await import("esbuild");
    const { code } = await transform(source, {
      loader: "ts",
      target: "node20.10",
      sourcefile: url,
      sourcemap: "inline",
    });
    const draft = new URL(`${entry}.${process.pid}`);
    writeFileSync(draft, code);
    renameSync(draft, entry);
    return code;
  }
}
