// Where the reader of a description is, and how it stops. It stops by throwing,
// as the constructors of schemas do.

import { describe, describeThrown, mustBe } from "../../core/errors.ts";
import { pathOf, type Place, reportAt } from "../../schema/errors.ts";
import { isObject } from "../../schema/kinds/record.ts";
import { MOST_PARTS } from "./format.ts";

/** Why JSON is not a description that can be used. */
export interface DescriptionError {
  /** The kind of fault. */
  kind: "invalid-description" | "unknown-version" | "limit-exceeded";
  /** The way to the faulty part of the JSON. */
  path: (string | number)[];
  /** The cause and the place, for a person to read. */
  message: string;
}

export type Part = Record<string, unknown>;

export class Site {
  place: Place | undefined;
  /** The schemas, fields and names so far. */
  parts = 0;
  #fault: { kind: DescriptionError["kind"]; message: string } | undefined;

  below(...steps: (string | number)[]): Place {
    let place = this.place;
    for (const step of steps) place = { outer: place, step };
    return place!;
  }

  /** The place stays if `run` throws. */
  at<T>(place: Place, run: () => T): T {
    const outer = this.place;
    this.place = place;
    const result = run();
    this.place = outer;
    return result;
  }

  object(json: unknown, role: string): Part {
    return isObject(json)
      ? json as Part
      : this.fail(mustBe(role, "an object", json));
  }

  /** Refuses any property but these, since it might have a meaning in a later format. */
  only(part: Part, role: string, allowed: readonly string[]): void {
    const stray = Object.keys(part).find((key) => !allowed.includes(key));
    if (stray !== undefined) {
      this.fail(`${role} has no property ${describe(stray)}`);
    }
  }

  list(json: unknown, role: string): unknown[] {
    if (!Array.isArray(json)) this.fail(mustBe(role, "an array", json));
    // A part is counted again when it is built, so a list only has to fit.
    this.count(json.length);
    if (role !== "names") this.parts -= json.length;
    return Array.from(json);
  }

  count(parts: number): void {
    if ((this.parts += parts) > MOST_PARTS) {
      this.fail(`it has over ${MOST_PARTS} parts`, "limit-exceeded");
    }
  }

  fail(
    message: string,
    kind: DescriptionError["kind"] = "invalid-description",
  ): never {
    this.#fault ??= { kind, message };
    throw new TypeError(message);
  }

  failure(thrown: unknown): { ok: false; error: DescriptionError } {
    const message = describeThrown(
      (thrown as Error | undefined)?.message ?? thrown,
    );
    return reportAt(
      "read description",
      this.#fault ?? { kind: "invalid-description", message },
      { element: -1, steps: pathOf(this.place), inner: undefined },
    );
  }
}
