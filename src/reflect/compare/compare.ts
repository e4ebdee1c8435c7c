import { describe } from "../../core/errors.ts";
import { string } from "../../schema/kinds/string.ts";
import {
  absentIndexOf,
  type Member,
  type Node,
  nodeOf,
} from "../../schema/node.ts";
import type { Description } from "../description/describe.ts";
import { type Finding, found, type Role } from "./findings.ts";
import { rebuild, type Rebuilt } from "../description/from_description.ts";
import { type Core, type Slot, slotOf } from "../slot.ts";

/** One difference between two descriptions. */
export type Change = {
  /** The schema's name, then the names of fields and cases. */
  path: (string | number)[];
  /**
   * `safe`: both sides keep reading. `readers-first`: new readers take old
   * bytes, and old readers may refuse some new ones. `breaking`: anything else.
   */
  severity: "safe" | "readers-first" | "breaking";
  /** What changed, what follows from it, and the safe way. */
  message: string;
};

/** Each part of one side could be paired with each of the other, so work is bounded. */
const STEPS_PER_PART = 32;
const FREE_STEPS = 2 ** 18;

/** The second of each pair reads all that the first writes, as the same thing. */
const WIDENINGS = new Set([
  "uint u64",
  "int i64",
  "uuid bytes",
  "json string",
  "set array",
]);

/** These have one element, byte for byte. */
const BYTE_STRINGS = ["bytes", "Uint8Array", "Uint8ClampedArray"];

/**
 * Lists how schemas changed, judged by their bytes. A part that is used in many
 * places is listed once. A description that cannot be read is a breaking change.
 *
 * @example
 * ```ts
 * import { compare, describe } from "@nir3x/variantvector/reflect";
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const [change] = compare(describe({ Id: s.uint }), describe({ Id: s.u64 }));
 * assertEquals([change?.path, change?.severity], [["Id"], "readers-first"]);
 * ```
 */
export function compare(before: Description, after: Description): Change[] {
  const [old, now] = [rebuild(before), rebuild(after)];
  if (!old.ok) {
    return [{ path: [], ...found.unreadable("before", old.error.message) }];
  }
  if (!now.ok) {
    return [{ path: [], ...found.unreadable("after", now.error.message) }];
  }
  return new Comparison().run(old.value, now.value);
}

interface Place {
  outer?: Place;
  step: string | number;
}

/** A position in a record, tuple, union or enum. */
interface Entry {
  name: string | number;
  node?: Node;
}

class Comparison {
  readonly #changes: Change[] = [];
  /** Breadth first, so that a named schema is reported under its own name. */
  readonly #pending: [Core, Core, Place, boolean][] = [];
  readonly #seen = new Map<Core, Set<Core>>();
  readonly #fallbacks = new Map<Node, string>();
  #stepsLeft = FREE_STEPS;

  run(before: Rebuilt, after: Rebuilt): Change[] {
    this.#stepsLeft += STEPS_PER_PART * (before.parts + after.parts);
    for (const [name, old] of before.schemas) {
      const now = after.schemas.get(name);
      const place = { step: name };
      if (!now) this.#report(place, found.schemaGone);
      else if (
        isVector(old) !== isVector(now) &&
        slotOf(old).core.kind === slotOf(now).core.kind
      ) {
        this.#report(place, found.messageForm);
      } else if (isVector(old) !== isVector(now)) {
        this.#report(
          place,
          found.retyped(labelOf(slotOf(old).core), labelOf(slotOf(now).core)),
        );
      } else this.#slots(old, now, place);
    }
    for (const name of after.schemas.keys()) {
      if (!before.schemas.has(name)) {
        this.#report({ step: name }, found.newSchema);
      }
    }
    for (const [old, now, place, isKey] of this.#pending) {
      if (this.#stepsLeft < 0) break;
      this.#cores(old, now, place, isKey);
    }
    if (this.#stepsLeft < 0) {
      this.#changes.push({ path: [], ...found.tooDifferent });
    }
    return this.#changes;
  }

  #slots(before: Node, after: Node, place: Place, isKey = false): void {
    const [old, now] = [slotOf(before), slotOf(after)];
    this.#stepsLeft--;
    if (old.isRetired || now.isRetired) {
      const isMarkAlike =
        absentIndexOf(before.layout()) === absentIndexOf(after.layout());
      if (!now.isRetired) this.#report(place, found.unretired);
      else if (!old.isRetired) {
        this.#report(
          place,
          !isMarkAlike
            ? found.retiredAsOther
            : readsAbsent(old)
            ? found.retired
            : found.retiredRequired,
        );
      } else if (!isMarkAlike) this.#report(place, found.retiredMark);
      return;
    }
    if (old.isOptional && !readsAbsent(now)) {
      this.#report(place, found.loses("absent"));
    }
    if (old.isNullable && !now.isNullable) {
      this.#report(place, found.loses("null"));
    }
    if (now.isOptional && !readsAbsent(old)) {
      this.#report(place, found.gains("absent"));
    }
    if (now.isNullable && !old.isNullable) {
      this.#report(place, found.gains("null"));
    }
    if (
      readsAbsent(old) && readsAbsent(now) &&
      this.#absentValue(old) !== this.#absentValue(now)
    ) {
      this.#report(place, found.absentReadsAs);
    }
    // A plain scalar is one object wherever it is used, and a key has stricter rules.
    const isShared = !isKey && (old.core.kind === "enum" || isVector(old.core));
    const partners = isShared ? this.#partnersOf(old.core) : undefined;
    if (partners?.has(now.core)) return;
    partners?.add(now.core);
    this.#pending.push([old.core, now.core, place, isKey]);
  }

  #partnersOf(core: Core): Set<Core> {
    if (!this.#seen.has(core)) this.#seen.set(core, new Set());
    return this.#seen.get(core)!;
  }

  #absentValue({ optional }: Slot): string {
    if (!optional?.fallback) return optional ? "" : "null";
    if (!this.#fallbacks.has(optional)) {
      this.#fallbacks.set(optional, optional.fallback().join());
    }
    return this.#fallbacks.get(optional)!;
  }

  #cores(old: Core, now: Core, place: Place, isKey: boolean): void {
    const [from, to] = [labelOf(old), labelOf(now)];
    if (WIDENINGS.has(`${from} ${to}`)) {
      this.#report(place, found.widened(from, to));
    } else if (familyOf(old) !== familyOf(now)) {
      return this.#report(place, found.retyped(from, to));
    } else if (from !== to) this.#report(place, found.sameBytes(from, to));

    switch (old.kind) {
      case "uint":
      case "u64":
      case "int":
      case "i64":
      case "bool":
      case "float":
      case "date":
      case "string":
      case "bytes":
      case "bits":
      case "uuid":
      case "json":
      case "typedArray":
        return;
      case "enum": {
        const { unknown } = now as typeof old;
        if (old.unknown !== unknown) this.#report(place, found.unknownName);
        // Two unknown keys would read as one name, and so as a repeat.
        const takesUnknown = old.unknown !== undefined && !isKey;
        return this.#entries(
          old,
          now,
          "name",
          place,
          () =>
            takesUnknown
              ? found.appended("name")
              : found.appendedChoice("name"),
        );
      }
      case "record":
      case "tuple": {
        const role = now.kind === "tuple" ? "item" : "field";
        return this.#entries(
          old,
          now,
          role,
          place,
          (slot) =>
            readsAbsent(slot!)
              ? found.appended(role)
              : found.appendedRequired(role),
        );
      }
      case "union":
      case "tagged":
        return this.#entries(
          old,
          now,
          "case",
          place,
          (slot) =>
            slot!.isRetired
              ? found.appended("case")
              : found.appendedChoice("case"),
        );
      case "array":
      case "set":
        return this.#slots(
          old.item,
          (now as typeof old).item,
          place,
          now.kind === "set",
        );
      case "map":
      case "dict":
        this.#slots(
          keyOf(old),
          keyOf(now),
          { outer: place, step: "key" },
          true,
        );
        return this.#slots(old.value, (now as typeof old).value, {
          outer: place,
          step: "value",
        });
      default:
        return old satisfies never;
    }
  }

  #entries(
    before: Core,
    after: Core,
    role: Role,
    outer: Place,
    judgeNew: (slot: Slot | undefined) => Finding,
  ): void {
    const [olds, news] = [entriesOf(before), entriesOf(after)];
    this.#stepsLeft -= olds.length + news.length;
    const oldNames = new Set(olds.map(({ name }) => name));
    const newPositions = new Map(news.map(({ name }, i) => [name, i]));
    for (const [i, old] of olds.entries()) {
      const now = news[i];
      const position = newPositions.get(old.name) ?? i;
      const place = { outer, step: now?.name ?? old.name };
      if (position !== i) {
        this.#report({ outer, step: old.name }, found.moved(role, i, position));
      } else if (!now) this.#report(place, found.dropped(role, i));
      // The name that moved here is reported at its old position.
      else if (now.name !== old.name && oldNames.has(now.name)) continue;
      else this.#entry(old, now, role, i, place);
    }
    for (const { name, node } of news.slice(olds.length)) {
      if (!oldNames.has(name)) {
        this.#report({ outer, step: name }, judgeNew(node && slotOf(node)));
      }
    }
  }

  #entry(
    old: Entry,
    now: Entry,
    role: Role,
    position: number,
    place: Place,
  ): void {
    if (
      typeof old.name === "string" && typeof now.name === "string" &&
      old.name !== now.name
    ) {
      this.#report(place, found.renamed(role, position, old.name));
    }
    if (
      role === "case" && old.node!.kind !== "retired" &&
      now.node!.kind === "retired"
    ) {
      this.#report(place, found.retiredCase);
    } else if (
      role === "case" && old.node!.kind === "retired" &&
      now.node!.kind === "retired"
    ) {
      return; // Nothing is ever written for it.
    } else if (old.node) this.#slots(old.node, now.node!, place);
  }

  #report(place: Place, finding: Finding): void {
    if (this.#stepsLeft < 0) return;
    const path = [];
    for (let at: Place | undefined = place; at; at = at.outer) {
      path.push(at.step);
    }
    this.#stepsLeft -= path.length;
    this.#changes.push({ path: path.reverse(), ...finding });
  }
}

function isVector(node: Node): boolean {
  return node.layout().form === "vector";
}

function readsAbsent({ isOptional, isNullable, isRetired }: Slot): boolean {
  return isOptional || isNullable || isRetired;
}

function labelOf(core: Core): string {
  if (core.kind === "tagged") return `tagged(${describe(core.tag)})`;
  return core.kind === "typedArray" ? core.type : core.kind;
}

/** Kinds of one family have the same bytes, if their parts do. */
function familyOf(core: Core): string {
  if ("cases" in core) return "union";
  if (core.kind === "tuple") return "record";
  if (core.kind === "dict") return "map";
  return BYTE_STRINGS.includes(labelOf(core)) ? "bytes" : labelOf(core);
}

function keyOf(core: Core): Node {
  return core.kind === "map" ? core.key : nodeOf(string, "key");
}

function entriesOf(core: Core): readonly (Entry | Member)[] {
  if (core.kind === "enum") return core.names.map((name) => ({ name }));
  if (core.kind === "tuple") {
    return core.items.map((node, name) => ({ name, node }));
  }
  return "fields" in core ? core.fields : "cases" in core ? core.cases : [];
}
