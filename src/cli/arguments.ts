import { parseArgs } from "node:util";
import { mustBe } from "../core/errors.ts";
import { DEFAULTS } from "../core/options.ts";
import type { StreamSettings } from "../stream/options.ts";
import { UsageError } from "./errors.ts";

const COMMANDS = ["inspect", "unpack", "pack"] as const;
const FORMS = ["binary", "hex", "base64"] as const;

type Form = typeof FORMS[number];

export interface Call {
  command: typeof COMMANDS[number];
  /** Undefined for standard input. */
  file: string | undefined;
  /** Undefined for standard output. */
  output: string | undefined;
  /** The form of the vectors' bytes, whether they are read or written. */
  form: Form;
  settings: StreamSettings;
}

const DECODE_FLAGS = {
  "from": { type: "string" },
  "invalid-utf8": { type: "string" },
  "canonical": { type: "boolean" },
  "integers": { type: "string" },
  "max-elements": { type: "string" },
  "max-bytes": { type: "string" },
} as const;

const FLAGS = {
  ...DECODE_FLAGS,
  "to": { type: "string" },
  "output": { type: "string", short: "o" },
  "help": { type: "boolean", short: "h" },
  "version": { type: "boolean", short: "v" },
} as const;

export function parseArguments(args: string[]): Call | "help" | "version" {
  const { values, positionals: [name, file, extra] } = split(args);
  if (values.help) return "help";
  if (values.version) return "version";
  if (name === undefined) {
    throw new UsageError(`A command is needed: ${COMMANDS.join(", ")}`);
  }
  const command = oneOf("The command", COMMANDS, name);
  if (extra !== undefined) {
    throw new UsageError(
      `Only one file is read, but "${extra}" follows "${file}"`,
    );
  }
  const foreignFlags = command === "pack" ? Object.keys(DECODE_FLAGS) : ["to"];
  const foreign = foreignFlags.find((flag) => flag in values);
  if (foreign) {
    throw new UsageError(`--${foreign} does not apply to ${command}`);
  }
  if (values.output === "") throw new UsageError("--output needs a file name");

  return {
    command,
    file: file === "-" ? undefined : file,
    output: values.output === "-" ? undefined : values.output,
    form: command === "pack"
      ? oneOf("--to", FORMS, values.to)
      : oneOf("--from", FORMS, values.from),
    settings: {
      integers: oneOf("--integers", ["bigint", "number"], values.integers),
      copy: false,
      invalidUtf8: oneOf(
        "--invalid-utf8",
        ["error", "replace", "bytes"],
        values["invalid-utf8"],
      ),
      canonical: values.canonical ?? false,
      maxElements: limit("--max-elements", values["max-elements"]) ??
        DEFAULTS.maxElements,
      maxBytes: limit("--max-bytes", values["max-bytes"]) ?? Infinity,
    },
  };
}

type Config = { args: string[]; options: typeof FLAGS; allowPositionals: true };

function split(args: string[]): ReturnType<typeof parseArgs<Config>> {
  try {
    return parseArgs({ args, options: FLAGS, allowPositionals: true });
  } catch (thrown) {
    // Only the first sentence: the rest explains the parser, not this program.
    throw new UsageError((thrown as Error).message.split(/\.\s/)[0]);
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
