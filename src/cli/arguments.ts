import { parseArgs } from "node:util";
import { mustBe } from "../core/errors.ts";
import { DEFAULTS } from "../core/options.ts";
import type { StreamSettings } from "../stream/options.ts";
import { UsageError } from "./errors.ts";

const FLAGS = {
  "from": { type: "string" },
  "invalid-utf8": { type: "string" },
  "canonical": { type: "boolean" },
  "integers": { type: "string" },
  "max-elements": { type: "string" },
  "max-bytes": { type: "string" },
  "to": { type: "string" },
  "output": { type: "string", short: "o" },
  "help": { type: "boolean", short: "h" },
  "version": { type: "boolean", short: "v" },
} as const;

type Flag = keyof typeof FLAGS;

const DECODE_FLAGS: Flag[] = [
  "from",
  "invalid-utf8",
  "canonical",
  "integers",
  "max-elements",
  "max-bytes",
];

/** What each command takes besides --output. An operand in brackets may be left out. */
const COMMANDS = {
  inspect: { operands: ["[FILE]"], flags: DECODE_FLAGS },
  unpack: { operands: ["[FILE]"], flags: DECODE_FLAGS },
  pack: { operands: ["[FILE]"], flags: ["to"] },
} satisfies Record<string, { operands: string[]; flags: Flag[] }>;

const WRITTEN_FORMS = ["binary", "hex", "base64"] as const;
const READ_FORMS = [...WRITTEN_FORMS, "decimal"] as const;

export interface Call {
  command: keyof typeof COMMANDS;
  /** None, or "-", for standard input. */
  files: string[];
  /** Undefined for standard output. */
  output: string | undefined;
  /** The form of the vectors' bytes, whether they are read or written. */
  form: typeof READ_FORMS[number];
  settings: StreamSettings;
}

export function parseArguments(args: string[]): Call | "help" | "version" {
  const { values, words: [name, ...files] } = split(args);
  if ("help" in values) return "help";
  if ("version" in values) return "version";
  const names = Object.keys(COMMANDS) as Call["command"][];
  if (name === undefined) {
    throw new UsageError(`A command is needed: ${names.join(", ")}`);
  }
  const command = oneOf("The command", names, name);
  checkUse(command, files, Object.keys(values) as Flag[]);
  if (values.output === "") throw new UsageError("--output needs a file name");

  return {
    command,
    files,
    output: values.output === "-" ? undefined : values.output,
    form: command === "pack"
      ? oneOf("--to", WRITTEN_FORMS, values.to)
      : oneOf("--from", READ_FORMS, values.from),
    settings: {
      integers: oneOf("--integers", ["bigint", "number"], values.integers),
      copy: false,
      invalidUtf8: oneOf(
        "--invalid-utf8",
        ["error", "replace", "bytes"],
        values["invalid-utf8"],
      ),
      canonical: "canonical" in values,
      maxElements: limit("--max-elements", values["max-elements"]) ??
        DEFAULTS.maxElements,
      maxBytes: limit("--max-bytes", values["max-bytes"]) ?? Infinity,
    },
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
    values[name as Flag] = value ?? "";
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
  const allowed: Flag[] = [...flags, "output"];
  const foreign = given.find((flag) => !allowed.includes(flag));
  if (foreign) {
    throw new UsageError(`--${foreign} does not apply to ${command}`);
  }
}

/** The first choice is the default. */
function oneOf<const T extends string>(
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
