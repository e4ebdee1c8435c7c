import { parseArgs } from "node:util";
import { mustBe } from "../core/errors.ts";
import { resolveOptions, type Settings } from "../core/options.ts";
import {
  type LengthPrefix,
  type Prefix,
  PREFIXES,
} from "../stream/length_prefix.ts";
import { UsageError } from "./errors.ts";

const FLAGS = {
  "from": { type: "string" },
  "length-prefix": { type: "string" },
  "invalid-utf8": { type: "string" },
  "canonical": { type: "boolean" },
  "exact": { type: "boolean" },
  "ignore-unknown": { type: "boolean" },
  "nested": { type: "boolean" },
  "integers": { type: "string" },
  "max-elements": { type: "string" },
  "max-bytes": { type: "string" },
  "max-depth": { type: "string" },
  "schema": { type: "string" },
  "type": { type: "string" },
  "package": { type: "string" },
  "for": { type: "string" },
  "json": { type: "boolean" },
  "service": { type: "boolean" },
  "to": { type: "string" },
  "output": { type: "string", short: "o" },
  "help": { type: "boolean", short: "h" },
  "version": { type: "boolean", short: "v" },
} as const;

type Flag = keyof typeof FLAGS;

const SCHEMA_FLAGS: Flag[] = ["schema", "type", "max-depth"];

const DECODE_FLAGS: Flag[] = [
  "from",
  "length-prefix",
  "invalid-utf8",
  "canonical",
  "exact",
  "integers",
  "max-elements",
  "max-bytes",
  "output",
  ...SCHEMA_FLAGS,
];

/** What each command takes. An operand in brackets may be left out. */
const COMMANDS = {
  inspect: { operands: ["[FILE]"], flags: [...DECODE_FLAGS, "nested"] },
  unpack: { operands: ["[FILE]"], flags: [...DECODE_FLAGS, "ignore-unknown"] },
  pack: {
    operands: ["[FILE]"],
    flags: ["to", "length-prefix", "output", "ignore-unknown", ...SCHEMA_FLAGS],
  },
  describe: { operands: ["SOURCE"], flags: ["output"] },
  check: { operands: ["BEFORE", "AFTER"], flags: ["for"] },
  generate: {
    operands: ["go|cpp|openapi", "SOURCE"],
    flags: ["package", "type", "json", "service", "output"],
  },
} satisfies Record<string, { operands: string[]; flags: Flag[] }>;

const AUDIENCES = ["binary", "json", "go", "go-service", "cpp"] as const;
const WRITTEN_FORMS = ["binary", "hex", "base64"] as const;
const READ_FORMS = [...WRITTEN_FORMS, "decimal"] as const;

export const PREFIX_NAMES = Object.keys(PREFIXES) as LengthPrefix[];

export interface Call {
  command: keyof typeof COMMANDS;
  /** For a file, none or "-" is standard input. */
  operands: string[];
  schema: string | undefined;
  type: string | undefined;
  packageName: string;
  withJson: boolean;
  withService: boolean;
  /** True if `inspect` opens the bytes that are a vector. */
  opensNested: boolean;
  /** True if what the schema does not know may be dropped. */
  ignoresUnknown: boolean;
  /** Whom `check` judges for. */
  audiences: typeof AUDIENCES[number][];
  /** Undefined for standard output. */
  output: string | undefined;
  /** The form of the vectors' bytes, whether they are read or written. */
  form: typeof READ_FORMS[number];
  /** The length that stands before each vector, if one does. */
  prefix: Prefix | undefined;
  settings: Settings;
}

export function parseArguments(args: string[]): Call | "help" | "version" {
  const { values, words: [name, ...operands] } = split(args);
  if ("help" in values) return "help";
  if ("version" in values) return "version";
  const names = Object.keys(COMMANDS) as Call["command"][];
  if (name === undefined) {
    throw new UsageError(`A command is needed: ${names.join(", ")}`);
  }
  const command = oneOf("The command", names, name);
  checkUse(command, operands, Object.keys(values) as Flag[]);
  for (const flag of ["output", "schema"] as const) {
    if (values[flag] === "") {
      throw new UsageError(`--${flag} needs a file name`);
    }
  }
  if (command === "generate") checkTargetUse(values, operands[0]!);
  else checkSchemaUse(values, operands[0]);

  return {
    command,
    operands,
    schema: values.schema,
    type: values.type,
    packageName: values.package ?? "messages",
    withJson: "json" in values,
    withService: "service" in values,
    opensNested: "nested" in values,
    ignoresUnknown: "ignore-unknown" in values,
    audiences:
      values.for?.split(",").map((name) =>
        oneOf("--for", AUDIENCES, name.trim())
      ) ?? [],
    output: values.output === "-" ? undefined : values.output,
    form: command === "pack"
      ? oneOf("--to", WRITTEN_FORMS, values.to)
      : oneOf("--from", READ_FORMS, values.from),
    prefix: "length-prefix" in values
      ? PREFIXES[
        oneOf("--length-prefix", PREFIX_NAMES, values["length-prefix"])
      ]
      : undefined,
    settings: resolveOptions({
      integers: oneOf("--integers", ["bigint", "number"], values.integers),
      copy: false,
      invalidUtf8: oneOf(
        "--invalid-utf8",
        ["error", "replace", "bytes"],
        values["invalid-utf8"],
      ),
      canonical: "canonical" in values,
      maxElements: limit("--max-elements", values["max-elements"]),
      maxBytes: limit("--max-bytes", values["max-bytes"]),
      maxDepth: limit("--max-depth", values["max-depth"]),
      exact: "exact" in values,
      keepUnknown: false,
    }) as Settings,
  };
}

/** Checks flags here, since the parser's own messages explain the parser. */
function split(
  args: string[],
): { values: Partial<Record<Flag, string>>; words: string[] } {
  const { tokens, positionals } = parseArgs({
    args,
    options: FLAGS,
    strict: false,
    tokens: true,
  });
  const values: Partial<Record<Flag, string>> = {};
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const { name, rawName, value, inlineValue } = token;
    if (!Object.hasOwn(FLAGS, name)) {
      throw new UsageError(`Unknown option '${rawName}'`);
    }
    const hasValue = value !== undefined && (inlineValue || !/^-./.test(value));
    if (hasValue !== (FLAGS[name as Flag].type === "string")) {
      throw new UsageError(
        `${rawName} ${hasValue ? "takes no" : "needs a"} value`,
      );
    }
    // A second --for must not drop the first.
    values[name as Flag] = name === "for" && values.for
      ? `${values.for},${value}`
      : value ?? "";
  }
  return { values, words: positionals };
}

function checkUse(
  command: Call["command"],
  words: string[],
  given: Flag[],
): void {
  const { operands, flags } = COMMANDS[command];
  const extra = words[operands.length];
  const missing = operands[words.length];
  if (extra !== undefined || missing && !missing.startsWith("[")) {
    const problem = missing
      ? `${missing} is missing`
      : `"${extra}" is one too many`;
    throw new UsageError(
      `${command} takes ${operands.join(" ")}, and ${problem}`,
    );
  }
  const foreign = given.find((flag) => !(flags as Flag[]).includes(flag));
  if (foreign) {
    throw new UsageError(`--${foreign} does not apply to ${command}`);
  }
}

function checkTargetUse(
  values: Partial<Record<Flag, string>>,
  name: string,
): void {
  const target = oneOf("What to generate", ["go", "cpp", "openapi"], name);
  const foreign = {
    go: ["type"],
    cpp: ["type", "json", "service"],
    openapi: ["package", "json", "service"],
  }[target].find((flag) => flag in values);
  if (foreign) {
    throw new UsageError(`--${foreign} does not apply to generate ${target}`);
  }
}

function checkSchemaUse(
  values: Partial<Record<Flag, string>>,
  file = "-",
): void {
  if (!("schema" in values)) {
    const needy = [
      "type",
      "exact",
      "ignore-unknown",
      ..."nested" in values ? [] : ["max-depth"],
    ]
      .find((flag) => flag in values);
    if (needy) throw new UsageError(`--${needy} needs --schema`);
    return;
  }
  if ("nested" in values) {
    throw new UsageError(
      "--nested does not apply with --schema, which says what is nested",
    );
  }
  if (values.schema === "-" && file === "-") {
    throw new UsageError(
      "Standard input cannot hold both the schema and the data",
    );
  }
  if ("integers" in values || values["invalid-utf8"] === "bytes") {
    const flag = "integers" in values ? "--integers" : "--invalid-utf8 bytes";
    throw new UsageError(
      `${flag} does not apply with --schema, which fixes each value's type`,
    );
  }
}

/** The first choice is the default. */
export function oneOf<const T extends string>(
  name: string,
  choices: readonly T[],
  value: string = choices[0]!,
): T {
  if (choices.includes(value as T)) return value as T;
  throw new UsageError(mustBe(name, `one of ${choices.join(", ")}`, value));
}

function limit(flag: string, value: string | undefined): number | undefined {
  if (value === undefined) return;
  if (/^(\d+|Infinity)$/.test(value)) return Number(value);
  throw new UsageError(mustBe(flag, "a whole number", value));
}
