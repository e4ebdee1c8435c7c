// JSR cannot import text, so the Go and C++ runtimes are published as two modules, which this
// writes: `deno task embed`.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";

const EXTENSIONS = { go: ".go", cpp: ".hpp" };

export const LANGUAGES = Object.keys(EXTENSIONS) as (keyof typeof EXTENSIONS)[];

export function moduleUrlOf(language: string): URL {
  return new URL(
    `../src/generate/${language}/runtime_text.ts`,
    import.meta.url,
  );
}

export function moduleTextOf(language: keyof typeof EXTENSIONS): string {
  const folder = new URL("runtime/", moduleUrlOf(language));
  const extension = EXTENSIONS[language];
  const files = readdirSync(folder).filter((name) => name.endsWith(extension))
    .sort().map((name) => {
      // Git may check text out with CRLF.
      const text = readFileSync(new URL(name, folder), "utf8").replaceAll(
        "\r\n",
        "\n",
      );
      return `  ${name.slice(0, -extension.length)}: ${
        JSON.stringify(text)
      },\n`;
    });
  return `// Made from runtime/ by \`deno task embed\`. Edit those files, not this one.
// deno-fmt-ignore-file

export const FILES = {
${files.join("")}};
`;
}

if (import.meta.main) {
  for (const language of LANGUAGES) {
    writeFileSync(moduleUrlOf(language), moduleTextOf(language));
  }
}
