// Picks the parts of the runtime that some Go code uses.

import { CONTAINERS } from "./containers.ts";
import { DECODER } from "./decoder.ts";
import { ENCODER } from "./encoder.ts";
import { JSON_FORM } from "./json.ts";
import { JSON_INPUT } from "./json_input.ts";
import { SCALARS } from "./scalars.ts";

const PACKAGES =
  "bufio bytes context encoding/base64 encoding/binary encoding/hex encoding/json errors fmt io log math math/bits net/http net/url os reflect regexp runtime/debug sort strconv strings sync time unicode/utf8 unsafe"
    .split(" ");

/** A declaration, with its comment. It is needed once each of its keys is used. */
interface Part {
  text: string;
  keys: string[];
}

/** Declarations are parted by blank lines, and have none inside. */
function partsOfRuntime(more: string[] = []): Part[] {
  return [...more, DECODER, ENCODER, SCALARS, CONTAINERS, JSON_FORM, JSON_INPUT]
    .join(
      "\n\n",
    ).split("\n\n").map((text) => {
      const [, receiver, name] =
        /^(?:func|type|var|const) (?:\(\w+ \*?(\w+)\S*\) )?(\w+)/m.exec(text)!;
      return { text, keys: receiver ? [receiver, `.${name}`] : [name!] };
    });
}

function withoutText(code: string): string {
  return code.replace(/\/\/.*|'(?:[^'\\]|\\.)'|"(?:[^"\\]|\\.)*"/g, "");
}

/** The names that the runtime has at package level. */
export function runtimeNames(): string[] {
  return [
    "vvString",
    "vvBytes",
    "vvShapes",
    ...partsOfRuntime().map(({ keys }) => keys[0]!),
  ];
}

/** `more` is the runtime of services. */
export function runtimeFor(code: string, more?: string[]): string[] {
  const parts = partsOfRuntime(more);
  const used = new Set<string>();
  const chosen = new Set<Part>();
  for (let added = [code]; added.length > 0;) {
    for (const [name] of withoutText(added.join("\n")).matchAll(/\.?\w+/g)) {
      used.add(name);
    }
    const needed = parts.filter((part) =>
      !chosen.has(part) && part.keys.every((key) => used.has(key))
    );
    added = needed.map((part) => (chosen.add(part), part.text));
  }
  const all = withoutText(
    [code, ...[...chosen].map(({ text }) => text)].join("\n"),
  );
  const isUsed = (field: string): boolean =>
    used.has(`.${field}`) || all.includes(` ${field}: `);
  return parts.filter((part) => chosen.has(part)).map(({ text }) =>
    // A struct's field under a comment of its own is one that only some files need.
    text.replace(
      /\t\/\/ .*\n\t(\w+) (?:int|string)\n/g,
      (field, name) => isUsed(name) ? field : "",
    )
  );
}

export function importsFor(code: string): string {
  const used = new Set(withoutText(code).match(/(?<![.\w])\w+(?=\.[A-Z])/g));
  return `import (\n${
    PACKAGES.filter((path) => used.has(path.replace(/.*\//, ""))).map((path) =>
      `\t"${path}"\n`
    ).join("")
  })`;
}
