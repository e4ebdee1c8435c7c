// Compares two schemas part by part.

import { pathOf, type Place } from "../../schema/errors.ts";
import { string } from "../../schema/kinds/string.ts";
import {
  absentIndexOf,
  isPlain,
  type Member,
  type Node,
  nodeOf,
} from "../../schema/node.ts";
import { type Core, type Slot, slotOf } from "../slot.ts";
import { type Finding, found, type Role } from "./findings.ts";
import {
  areRelated,
  judgeBounds,
  judgeGraphs,
  judgeKinds,
  labelOf,
} from "./kinds.ts";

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

/** A position in a record, tuple, union or enum. */
interface Entry {
  name: string | number;
  node?: Node;
}

export class Comparison {
  readonly #changes: Change[] = [];
  /** Breadth first, so that a named schema is reported under its own name. */
  readonly #pending: [Core, Core, Place, boolean][] = [];
  readonly #seen = new Map<Core, Set<Core>>();
  readonly #fallbacks = new Map<Node, string>();
  readonly #json: boolean;
  readonly #knewGraphs: boolean;
  #stepsLeft: number;

  /** `knewGraphs` is false if the older description's format could not tell a graph from an array. */
  constructor(parts: number, json: boolean, knewGraphs: boolean) {
    this.#knewGraphs = knewGraphs;
    this.#stepsLeft = FREE_STEPS + STEPS_PER_PART * parts;
    this.#json = json;
  }

  /** Starts on two schemas that are whole messages. */
  messages(old: Node, now: Node, place: Place): void {
    if (isVector(old) === isVector(now)) return this.#slots(old, now, place);
    const [from, to] = [slotOf(old).core, slotOf(now).core];
    this.report(
      place,
      from.kind === to.kind
        ? found.messageForm
        : found.retyped(labelOf(from), labelOf(to)),
    );
  }

  finish(): Change[] {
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
      if (!now.isRetired) this.report(place, found.unretired);
      else if (!old.isRetired) {
        this.report(
          place,
          !isMarkAlike
            ? found.retiredAsOther
            : readsAbsent(old)
            ? found.retired
            : found.retiredRequired,
        );
      } else if (!isMarkAlike) this.report(place, found.retiredMark);
      return;
    }
    if (old.isOptional && !readsAbsent(now)) {
      this.report(place, found.loses("absent"));
    }
    if (old.isNullable && !now.isNullable) {
      this.report(place, found.loses("null"));
    }
    if (now.isOptional && !readsAbsent(old)) {
      this.report(place, found.gains("absent"));
    }
    if (now.isNullable && !old.isNullable) {
      this.report(place, found.gains("null"));
    }
    if (
      readsAbsent(old) && readsAbsent(now) &&
      this.#absentValue(old) !== this.#absentValue(now)
    ) {
      this.report(place, found.absentReadsAs);
    }
    this.report(place, judgeBounds(old, now));
    this.report(place, judgeGraphs(old, now, this.#knewGraphs));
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
    this.report(place, judgeKinds(old, now, this.#json));
    if (!areRelated(old, now)) return;
    if ("unknown" in old && old.unknown !== (now as typeof old).unknown) {
      this.report(place, found.unknownName);
    }
    // JSON has names, not positions, so an unknown one is always refused. Two unknown keys would read as one name, and so as a repeat.
    const takesUnknown = "unknown" in old && old.unknown !== undefined &&
      !isKey && !this.#json;

    if (isPlain(old)) return;
    switch (old.kind) {
      case "typedArray":
        return;
      case "enum": {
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
              ? this.#json && role === "item"
                ? found.appendedChoice(role)
                : found.appended(role)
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
            slot!.isRetired || takesUnknown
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
        this.report({ outer, step: old.name }, found.moved(role, i, position));
      } else if (!now) this.report(place, found.dropped(role, i));
      // The name that moved here is reported at its old position.
      else if (now.name !== old.name && oldNames.has(now.name)) continue;
      else this.#entry(old, now, role, i, place);
    }
    for (const { name, node } of news.slice(olds.length)) {
      if (!oldNames.has(name)) {
        this.report({ outer, step: name }, judgeNew(node && slotOf(node)));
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
      const isInJson = this.#json && old.node?.kind !== "retired" &&
        now.node?.kind !== "retired";
      this.report(
        place,
        isInJson
          ? found.renamedInJson(role, old.name)
          : found.renamed(role, position, old.name),
      );
    }
    if (
      role === "case" && old.node!.kind !== "retired" &&
      now.node!.kind === "retired"
    ) {
      this.report(place, found.retiredCase);
    } else if (
      role === "case" && old.node!.kind === "retired" &&
      now.node!.kind === "retired"
    ) {
      return; // Nothing is ever written for it.
    } else if (old.node) this.#slots(old.node, now.node!, place);
  }

  report(place: Place, finding: Finding | undefined): void {
    if (!finding || this.#stepsLeft < 0) return;
    const path = pathOf(place);
    this.#stepsLeft -= path.length;
    this.#changes.push({ path, ...finding });
  }
}

function isVector(node: Node): boolean {
  return node.layout().form === "vector";
}

function readsAbsent({ isOptional, isNullable, isRetired }: Slot): boolean {
  return isOptional || isNullable || isRetired;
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
