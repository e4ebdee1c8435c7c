// Imports a user's module, through the project's own loader if Node alone cannot.

import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { containModule } from "./containment.ts";
import { explainFailure, isNode, needsLoader } from "./failure.ts";

type Exports = Record<string, unknown>;

/** Each gets the path of the package's entry point, and of the module. */
const LOADERS: Record<
  string,
  (entry: string, file: string) => Promise<Exports>
> = {
  async "tsx/esm/api"(entry, file) {
    const { href } = pathToFileURL(file);
    const { tsImport } = await import(
      pathToFileURL(entry.replace(/\.cjs$/, ".mjs")).href
    );
    return tsImport(href, {
      parentURL: href,
      tsconfig: nearest("tsconfig.json", file),
    });
  },
  "jiti"(entry, file) {
    const { createJiti } = createRequire(file)(entry);
    const options = {
      interopDefault: false,
      fsCache: false,
      tsconfigPaths: nearest("tsconfig.json", file),
    };
    return createJiti(file, options).import(file);
  },
};

export async function loadModule(file: string): Promise<Exports> {
  const path = resolve(file);
  let loader: (() => Promise<Exports>) | undefined;
  try {
    return await containModule(file, async () => {
      try {
        return await import(pathToFileURL(path).href);
      } catch (thrown) {
        loader = isNode && needsLoader(thrown)
          ? projectLoader(path)
          : undefined;
        if (!loader) throw thrown;
        return await loader();
      }
    });
  } catch (thrown) {
    throw explainFailure(file, thrown, loader !== undefined);
  }
}

function projectLoader(file: string): (() => Promise<Exports>) | undefined {
  for (const [name, load] of Object.entries(LOADERS)) {
    try {
      const entry = createRequire(file).resolve(name);
      return () => load(entry, file);
    } catch {
      // The project does not have this one.
    }
  }
}

function nearest(name: string, below: string): string | undefined {
  const folder = dirname(below);
  if (folder === below) return;
  return existsSync(join(folder, name))
    ? join(folder, name)
    : nearest(name, folder);
}
