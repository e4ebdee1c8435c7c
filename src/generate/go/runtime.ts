// The files of the runtime that go into a generated one, whole. Go's linker drops what is unused.

import { FILES } from "./runtime_text.ts";

type FileName = keyof typeof FILES;

const CORE: FileName[] = [
  "decoder",
  "encoder",
  "scalars",
  "forms",
  "containers",
  "spread",
  "coded",
  "kept",
];
const JSON_FORM: FileName[] = ["json", "json_input"];
const SERVICES: FileName[] = [
  "service",
  "handler",
  "headers",
  "stream",
  "client",
];

/** A file without its opening comment, its package and its imports. */
function declarationsOf(name: FileName): string {
  return FILES[name].replace(
    /^[^]*?^package \w+\s+(import (\([^)]*\)|".*"))?/m,
    "",
  ).trim();
}

/** The exported names that every file has. */
export const publicNames = (): string => declarationsOf("public");

/** For a module with a route that streams. No schema can say that a payload is bytes or text. */
export function frameType(name: string): string {
  return declarationsOf("frame").replaceAll("VVFrame", name);
}

/** For a module with a `coded` that takes any code. */
export function unknownCaseType(name: string): string {
  return declarationsOf("unknown").replaceAll("VVUnknownCase", name);
}

interface ServiceNames {
  problem: string;
  replyHeader: string;
}

function named(code: string, { problem, replyHeader }: ServiceNames): string {
  return code.replace(
    /VVProblem|VVReplyHeader/g,
    (name) => name === "VVProblem" ? problem : replyHeader,
  );
}

/** The exported names that a file with services has once. */
export function serviceNames(names: ServiceNames): string {
  return named(declarationsOf("problem"), names);
}

/** What follows `vvRead` or `vvWrite` in the runtime's own functions. */
export function runtimeStems(): string[] {
  return Object.values(FILES).join("").match(
    /(?<=^func vv(?:Read|Write))\w+/gm,
  )!;
}

/** A service needs the JSON form even if it takes no JSON, for the data of its errors. */
export function runtimeFor(json: boolean, services?: ServiceNames): string[] {
  if (!services) return [...CORE, ...json ? JSON_FORM : []].map(declarationsOf);
  return [
    `const vvTakesJSON = ${json}`,
    ...SERVICES.map((name) => named(declarationsOf(name), services)),
    ...runtimeFor(true),
  ];
}

/** Those of the runtime's packages that some code uses. */
export function importsFor(code: string): string {
  const used = new Set(
    code.replace(/\/\/.*|'(?:[^'\\]|\\.)'|"(?:[^"\\]|\\.)*"/g, "")
      .match(/(?<![.\w])\w+(?=\.[A-Z])/g),
  );
  const known = new Set(
    Object.values(FILES).join("").match(/(?<=^\t")[\w/]+(?="$)/gm),
  );
  const lines = [...known].sort().filter((path) =>
    used.has(path.replace(/.*\//, ""))
  )
    .map((path) => `\t"${path}"\n`);
  return `import (\n${lines.join("")})`;
}
