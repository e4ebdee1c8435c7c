// A SOURCE of schemas: a description file, or a module that exports them.

import { statSync } from "node:fs";
import { mustBe } from "../core/errors.ts";
import { describeSubjects } from "../reflect/description/describe.ts";
import {
  type Description,
  routePartsOf,
  type Subjects,
} from "../reflect/description/format.ts";
import { rebuild } from "../reflect/description/from_description.ts";
import type { Schema } from "../schema/types.ts";
import { cannot, UsageError } from "./errors.ts";
import { JsonValues } from "./forms/json_values.ts";
import { parseText } from "./forms/text.ts";
import { readChunks } from "./input.ts";
import { exportsOf } from "./module/exports.ts";
import { loadModule } from "./module/load.ts";
import { warn } from "./report.ts";

export interface NamedSchema {
  name: string;
  schema: Schema<unknown>;
}

const isModule = (source: string): boolean => /\.[cm]?[jt]sx?$/i.test(source);

/** A description that is stored keeps its format, which tells what its release could say. */
export async function loadDescription(source: string): Promise<Description> {
  if (isModule(source)) return describeSource(source);
  return (await readDescription(source)).description;
}

/** The description as this release writes it. */
export async function describeSource(source: string): Promise<Description> {
  const subjects = await loadSubjects(source);
  try {
    return describeSubjects(subjects);
  } catch (thrown) {
    throw cannot(`describe ${source}`, thrown);
  }
}

/** The schema called `name`, which may be left out if only one is at the top level. */
export async function loadSchema(
  source: string,
  name: string | undefined,
): Promise<NamedSchema> {
  const subjects = await loadSubjects(source);
  const all = new Map([...subjects.schemas, ...routePartsOf(subjects)]);
  name = choose(name, [...all.keys()]);
  return {
    name,
    schema: (subjects.schemas.get(name) ?? all.get(name))!,
  };
}

/** The name that --type gives, or the obvious one. */
export function choose(name: string | undefined, names: string[]): string {
  const topLevel = names.filter((each) => !each.includes("."));
  if (names.length === 1 || topLevel.length === 1) {
    name ??= topLevel[0] ?? names[0];
  }
  if (name !== undefined && names.includes(name)) return name;
  const choices = `one of ${names.join(", ")}`;
  throw new UsageError(
    name === undefined
      ? `--type is needed, as ${choices}`
      : mustBe("--type", choices, name),
  );
}

async function loadSubjects(source: string): Promise<Subjects> {
  return isModule(source)
    ? await importSchemas(source)
    : (await readDescription(source)).subjects;
}

async function importSchemas(file: string): Promise<Subjects> {
  try {
    statSync(file);
  } catch (thrown) {
    throw cannot(`read ${file}`, thrown);
  }
  const { subjects, passedOver } = exportsOf(await loadModule(file), file);
  for (const name of passedOver) {
    await warn(
      `${file}: the schemas inside ${name} are not seen. Export each by name, or in a plain object`,
    );
  }
  if (Object.values(subjects).every(({ size }) => size === 0)) {
    throw new Error(`${file} exports no schema`);
  }
  return subjects;
}

async function readDescription(
  file: string,
): Promise<{ description: Description; subjects: Subjects }> {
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
  return { description: values[0] as Description, subjects: rebuilt.value };
}
