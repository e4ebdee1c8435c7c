// Picks the parts of the runtime that some Go code uses.

import { partsIn, settleConditions, settleJson } from "../marks.ts";
import { FILES } from "./runtime_text.ts";

const PACKAGES =
  "bufio bytes context encoding/base64 encoding/binary encoding/hex encoding/json errors fmt io log math math/bits net/http net/url os reflect regexp runtime/debug sort strconv strings sync time unicode/utf8 unsafe"
    .split(" ");

/** The files whose parts any code may need, in the order in which they are written out. */
const CORE = [
  FILES.decoder,
  FILES.encoder,
  FILES.scalars,
  FILES.containers,
  FILES.kept,
  FILES.json,
  FILES.json_input,
];

/** Those that only services need. They come first. */
const SERVICES = [
  FILES.service,
  FILES.handler,
  FILES.headers,
  FILES.stream,
  FILES.client,
];

/** What the runtime of services depends on. */
export interface ServiceSettings {
  json: boolean;
  problem: string;
  replyHeader: string;
}

/** A declaration, with its comment. It is needed once each of its keys is used. */
interface RuntimePart {
  text: string;
  keys: string[];
}

/** A method's part is called like `vvEncoder.header`, and is needed with both the type and `.header`. */
function partsOfRuntime(services?: ServiceSettings): RuntimePart[] {
  const files = services ? SERVICES.map((file) => settled(file, services)) : [];
  return Array.from(
    partsIn(...files, ...CORE),
    ([name, text]) => ({ text, keys: name.split(/(?=\.)/) }),
  );
}

function settled(
  text: string,
  { json, problem, replyHeader }: ServiceSettings,
): string {
  return settleJson(text, json).replace(
    /VVProblem|VVReplyHeader/g,
    (name) => name === "VVProblem" ? problem : replyHeader,
  );
}

/** The exported names that every file has. */
export function publicNames(): string {
  return partsIn(FILES.public).get("everyFile")!;
}

/** For a module with a route that streams. No schema can say that a payload is bytes or text. */
export function frameType(name: string): string {
  return partsIn(FILES.public).get("withStreams")!.replaceAll(
    "VVFrame",
    () => name,
  );
}

/** The exported names that a file with services has once. */
export function serviceNames(settings: ServiceSettings): string {
  return settled(partsIn(FILES.public).get("withServices")!, settings);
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

export function runtimeFor(code: string, services?: ServiceSettings): string[] {
  const parts = partsOfRuntime(services);
  const used = new Set<string>();
  const chosen = new Set<RuntimePart>();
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
  // A condition such as `.nodes` marks a struct's field that only some files need.
  const isUsed = (field: string): boolean =>
    used.has(field) || all.includes(` ${field.slice(1)}: `);
  return parts.filter((part) => chosen.has(part)).map(({ text }) =>
    settleConditions(text, isUsed)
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
