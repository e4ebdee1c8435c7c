// Makes Bun follow the import map.

import importMap from "../import_map.json" with { type: "json" };

Bun.plugin({
  name: "import map",
  setup(build) {
    for (const [name, path] of Object.entries(importMap.imports)) {
      build.module(name, async () => ({
        exports: await import(`../${path}`),
        loader: "object",
      }));
    }
  },
});
