// A SOURCE of schemas: a description file, or a module that exports them.

import { statSync } from "node:fs";
import { mustBe } from "../core/errors.ts";
import { describe, type Description } from "../reflect/description/describe.ts";
import { rebuild } from "../reflect/description/from_description.ts";
import type { Schema } from "../schema/types.ts";
import { cannot, UsageError } from "./errors.ts";
import { JsonValues } from "./forms/json_values.ts";
import { parseText } from "./forms/text.ts";
import { readChunks } from "./input.ts";
import { exportsOf } from "./module/exports.ts";
import { loadModule } from "./module/load.ts";
import { warn } from "./report.ts";

type Schemas = Record<string, Schema<unknown>>;

export interface NamedSchema {
  name: string;
  schema: Schema<unknown>;
}

export async function loadDescription(source: string): Promise<Description> {
  const schemas = await loadSchemas(source);
  try {
    return describe(schemas);
  } catch (thrown) {
    throw cannot(`describe ${source}`, thrown);
  }
}

/** The schema called `name`, which may be left out if there is only one at the top level. */
export async function loadSchema(
  source: string,
  name: string | undefined,
): Promise<NamedSchema> {
  const schemas = await loadSchemas(source);
  const names = Object.keys(schemas);
  const topLevel = names.filter((name) => !name.includes("."));
  if (names.length === 1 || topLevel.length === 1) {
    name ??= topLevel[0] ?? names[0];
  }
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
  try {
    statSync(file);
  } catch (thrown) {
    throw cannot(`read ${file}`, thrown);
  }
  const { schemas, passedOver } = exportsOf(await loadModule(file), file);
  for (const name of passedOver) {
    await warn(
      `${file}: the schemas inside ${name} are not seen. Export each by name, or their module with export * as`,
    );
  }
  if (schemas.size === 0) throw new Error(`${file} exports no schema`);
  return Object.fromEntries(schemas) as never;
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
