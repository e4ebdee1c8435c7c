// A number or a time has several forms on the wire. No error can tell one from another, so none is the default.

import { describe } from "../core/errors.ts";
import { UINT } from "../core/variant.ts";
import { scalar } from "./define.ts";
import type { Steps, StoredForm, StoredScalar } from "./node.ts";
import type { Schema } from "./types.ts";

export type FormSteps = Pick<Steps, "write" | "read">;

/** The function that gives the schema of each form. `forSenders` says which suits Go and C++. */
export function byForm<Form extends StoredForm | "compact">(
  kind: StoredScalar,
  forSenders: string,
  forms: Record<Form, FormSteps>,
): (form: Form) => Schema<never, unknown> {
  const schemas = new Map<string, Schema<never, unknown>>();
  for (const [form, { write, read }] of Object.entries<FormSteps>(forms)) {
    const shape = form === "compact"
      ? { kind }
      : { kind: "storedAs" as const, scalar: kind, form: form as StoredForm };
    schemas.set(form, scalar(shape, UINT, write, read));
  }
  const advice = `${kind} needs a form: ${
    Array.from(schemas.keys(), (form) => `${kind}("${form}")`).join(", ")
  }. For a Go or C++ sender, ${forSenders}. "compact" is for when both sides use this library`;

  function schemaOf(form: Form): Schema<never, unknown> {
    const schema = schemas.get(form);
    if (schema) return schema;
    throw new TypeError(`${advice}; got ${describe(form)}`);
  }
  // `isSchema` throws this where the call was left out.
  return Object.assign(schemaOf, { "~advice": advice });
}
