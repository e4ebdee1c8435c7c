// A SOURCE of schemas: a description file, or a module that exports them.

import { statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { describeThrown, mustBe } from "../core/errors.ts";
import { describe, type Description } from "../reflect/describe.ts";
import { rebuild } from "../reflect/from_description.ts";
import { isSchema } from "../schema/node.ts";
import type { Schema } from "../schema/types.ts";
import { cannot, UsageError } from "./errors.ts";
import { JsonValues } from "./forms/json_values.ts";
import { parseText } from "./forms/text.ts";
import { readChunks } from "./input.ts";

type Schemas = Record<string, Schema<unknown>>;

export interface NamedSchema {
  name: string;
  schema: Schema<unknown>;
}

/** What Node says when it cannot run TypeScript, or not this kind of it. */
const NO_TYPESCRIPT = [
  "ERR_UNKNOWN_FILE_EXTENSION",
  "ERR_UNSUPPORTED_TYPESCRIPT_SYNTAX",
  "ERR_UNSUPPORTED_NODE_MODULES_TYPE_STRIPPING",
];

export async function loadDescription(source: string): Promise<Description> {
  const schemas = await loadSchemas(source);
  try {
    return describe(schemas);
  } catch (thrown) {
    throw cannot(`describe ${source}`, thrown);
  }
}

/** The schema called `name`, which may be left out if there is only one. */
export async function loadSchema(
  source: string,
  name: string | undefined,
): Promise<NamedSchema> {
  const schemas = await loadSchemas(source);
  const names = Object.keys(schemas);
  if (names.length === 1) name ??= names[0];
  if (name !== undefined && Object.hasOwn(schemas, name)) {
    return { name, schema: schemas[name]! };
  }
  const choices = `one of ${names.join(", ")}`;
  throw new UsageError(
    name === undefined
      ? `--type is needed, as ${choices}`
      : mustBe("--type", choices, name),
  );
}

function loadSchemas(source: string): Promise<Schemas> {
  return /\.[cm]?[jt]sx?$/i.test(source)
    ? importSchemas(source)
    : readSchemas(source);
}

async function importSchemas(file: string): Promise<Schemas> {
  let exports: object;
  try {
    statSync(file);
  } catch (thrown) {
    throw cannot(`read ${file}`, thrown);
  }
  try {
    exports = await import(pathToFileURL(file).href);
  } catch (thrown) {
    throw new Error(
      `Cannot load ${file}: ${
        NO_TYPESCRIPT.includes(Object(thrown).code)
          ? "this Node cannot run its TypeScript. Use Deno, Bun or Node 22.18 or later, " +
            "or give the compiled .js file or a description"
          : describeThrown(thrown)
      }`,
    );
  }
  const schemas = Object.entries(exports).filter(([, value]) =>
    isSchema(value)
  );
  if (schemas.length === 0) throw new Error(`${file} exports no schema`);
  return Object.fromEntries(schemas);
}

async function readSchemas(file: string): Promise<Schemas> {
  const values: unknown[] = [];
  const parser = new JsonValues(
    `read ${file === "-" ? "standard input" : file}`,
  );
  for await (const found of parseText(readChunks(file), parser)) {
    for (const { value, line } of found) {
      if (values.push(value) > 1) {
        parser.fail("more follows the description", line);
      }
    }
  }
  if (values.length === 0) parser.fail("it is empty");
  const rebuilt = rebuild(values[0]);
  if (!rebuilt.ok) throw new Error(`${file}: ${rebuilt.error.message}`);
  return Object.fromEntries(rebuilt.value.schemas) as never;
}
