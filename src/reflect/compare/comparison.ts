// Compares two schemas part by part.

import { showCode } from "../../schema/codes.ts";
import { pathOf, type Place } from "../../schema/errors.ts";
import { string } from "../../schema/kinds/string.ts";
import {
  absentIndexOf,
  type Code,
  isPlain,
  type Member,
  type Node,
  nodeOf,
} from "../../schema/node.ts";
import { routePartsOf } from "../description/format.ts";
import type { Rebuilt } from "../description/from_description.ts";
import { type Core, readsAsEmpty, slotOf } from "../slot.ts";
import { judgeAbsence, readsAbsent } from "./absence.ts";
import { type Finding, found, type Role } from "./findings.ts";
import {
  areRelated,
  judgeBounds,
  judgeGraphs,
  judgeKinds,
  judgeUnknown,
  labelOf,
} from "./kinds.ts";
import { isPart, partsIn } from "./reach.ts";
import { judgeSpreads, putsRawText } from "./spreads.ts";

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
const FALLBACK_BYTES_PER_STEP = 256;

/** A position in a record, tuple, union or enum. */
interface Entry {
  name: string | number;
  node?: Node;
}

/** Judges an entry that only the newer schema has. A name has no schema. */
type JudgeNew = (node: Node | undefined) => Finding;

export class Comparison {
  readonly #changes: Change[] = [];
  /** Breadth first, so that a named schema is reported under its own name. */
  readonly #pending: [Core, Core, Place, isKey: boolean, isJson: boolean][] =
    [];
  readonly #seen = new Map<Core, Set<Core>>();
  readonly #jsonOption: boolean | undefined;
  /** The older parts that a service has, and those inside a graph. */
  readonly #served: Set<Core>;
  readonly #inGraphs: Set<Core>;
  /** False if the older description's format could not tell a graph from an array. */
  readonly #knewGraphs: boolean;
  /** True while the place at hand is judged for JSON too. */
  #json = false;
  #stepsLeft: number;

  constructor(old: Rebuilt, newParts: number, json: boolean | undefined) {
    this.#knewGraphs = old.version >= 3;
    this.#stepsLeft = FREE_STEPS + STEPS_PER_PART * (old.parts + newParts);
    this.#jsonOption = json;
    this.#served =
      partsIn(routePartsOf({ ...old, routes: new Map() }).values()).all;
    this.#inGraphs =
      partsIn([...old.schemas.values(), ...routePartsOf(old).values()])
        .inGraphs;
  }

  /** Starts on two schemas that are whole messages. */
  messages(old: Node, now: Node, place: Place, isServed: boolean): void {
    this.#json = this.#jsonOption ?? isServed;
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
    for (const [old, now, place, isKey, isJson] of this.#pending) {
      if (this.#stepsLeft < 0) break;
      this.#json = this.#jsonOption ?? (isJson || this.#served.has(old));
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
    const spreadChange = judgeSpreads(old, now, () => this.#stepsLeft--);
    if (spreadChange) return this.report(place, spreadChange);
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
    for (const { optional } of [old, now]) {
      this.#stepsLeft -= (optional?.fallback?.().length ?? 0) /
        FALLBACK_BYTES_PER_STEP;
    }
    if (this.#stepsLeft < 0) return;
    for (const finding of judgeAbsence(old, now, this.#json)) {
      this.report(place, finding);
    }
    this.report(place, judgeBounds(old, now));
    this.report(place, judgeGraphs(old, now, this.#knewGraphs));
    // A key has stricter rules.
    const partners = !isKey && isPart(old.core)
      ? this.#partnersOf(old.core)
      : undefined;
    if (partners?.has(now.core)) return;
    partners?.add(now.core);
    this.#pending.push([old.core, now.core, place, isKey, this.#json]);
  }

  #partnersOf(core: Core): Set<Core> {
    if (!this.#seen.has(core)) this.#seen.set(core, new Set());
    return this.#seen.get(core)!;
  }

  #cores(old: Core, now: Core, place: Place, isKey: boolean): void {
    this.report(place, judgeKinds(old, now, this.#json));
    if (!areRelated(old, now)) return;
    this.report(place, judgeUnknown(old, now, this.#json));
    // JSON has names, not positions, so an unknown one is always refused.
    const takesUnknown = !this.#json && (old.kind === "enum"
      // Under `unknown`, two unknown keys were read as one name, and so as a repeat.
      ? old.isOpen && !(isKey && old.hadUnknown)
      : "unknown" in old && old.unknown !== undefined);
    const kept = (finding: Finding, role: Role): Finding =>
      finding.severity === "safe" && this.#inGraphs.has(old)
        ? found.appendedInGraph(role)
        : finding;

    if (isPlain(old)) return;
    switch (old.kind) {
      case "typedArray":
      case "storedAs":
      case "variant":
      case "byteString":
        return;
      case "enum": {
        const [compare, safely] = old.isList && (now as typeof old).isList
          ? [this.#byPosition, found.appended]
          : [this.#byCode, found.newCode];
        return compare.call(
          this,
          old,
          now,
          "name",
          place,
          () => takesUnknown ? safely("name") : found.appendedChoice("name"),
        );
      }
      case "record":
      case "tuple": {
        const role = now.kind === "tuple" ? "item" : "field";
        return this.#byPosition(
          old,
          now,
          role,
          place,
          (node) => kept(this.#judgeNewField(node!, role), role),
        );
      }
      case "union":
      case "tagged":
        return this.#byPosition(old, now, "case", place, (node) => {
          if (slotOf(node!).isRetired) return found.appended("case");
          return takesUnknown
            ? kept(found.appended("case"), "case")
            : found.appendedChoice("case");
        });
      case "coded":
        return this.#byCode(old, now, "case", place, (node) => {
          if (node!.kind === "retired") {
            return old.unknown === undefined
              ? found.newRetiredCode
              : found.retiredCase;
          }
          if (!takesUnknown) return found.appendedChoice("case");
          // Beyond the bound on work nothing is reported, so the answer does not matter.
          return this.#stepsLeft >= 0 &&
              putsRawText(node!, () => this.#stepsLeft--)
            ? found.newRawText
            : kept(found.newCode("case"), "case");
        });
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

  #judgeNewField(node: Node, role: Role): Finding {
    const slot = slotOf(node);
    if (slot.spread) {
      return readsAsEmpty(slot)
        ? found.newRest
        : found.newSpread(slot.spread.kind);
    }
    if (!readsAbsent(slot)) return found.appendedRequired(role);
    return this.#json && role === "item"
      ? found.appendedChoice(role)
      : found.appended(role);
  }

  #byCode(
    before: Core,
    after: Core,
    role: Role,
    outer: Place,
    judgeNew: JudgeNew,
  ): void {
    const [olds, news] = [byCode(before), byCode(after)];
    this.#stepsLeft -= olds.size + news.size;
    const oldNames = new Set(Array.from(olds.values(), ({ name }) => name));
    const newCodes = new Map(
      Array.from(news, ([code, { name }]) => [name, code]),
    );
    for (const [code, old] of olds) {
      const now = news.get(code);
      const newCode = newCodes.get(old.name) ?? code;
      if (newCode !== code) {
        this.report(
          { outer, step: old.name },
          found.otherCode(role, code, newCode),
        );
      } else if (!now) {
        this.report({ outer, step: old.name }, found.codeGone(role, code));
      } // The name that moved here is reported under its old code.
      else if (now.name === old.name || !oldNames.has(now.name)) {
        this.#entry(old, now, role, `with the ${showCode(code)}`, {
          outer,
          step: now.name,
        });
      }
    }
    for (const [code, { name, node }] of news) {
      if (!olds.has(code) && !oldNames.has(name)) {
        this.report({ outer, step: name }, judgeNew(node));
      }
    }
  }

  #byPosition(
    before: Core,
    after: Core,
    role: Role,
    outer: Place,
    judgeNew: JudgeNew,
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
      else this.#entry(old, now, role, `at position ${i}`, place);
    }
    for (const { name, node } of news.slice(olds.length)) {
      if (!oldNames.has(name)) {
        this.report({ outer, step: name }, judgeNew(node));
      }
    }
  }

  #entry(
    old: Entry,
    now: Entry,
    role: Role,
    where: string,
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
          : found.renamed(role, where, old.name),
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

function keyOf(core: Core): Node {
  return core.kind === "map" ? core.key : nodeOf(string, "key");
}

function entriesOf(core: Core): readonly (Entry | Member)[] {
  if ("names" in core) return core.names.map((name) => ({ name }));
  if (core.kind === "tuple") {
    return core.items.map((node, name) => ({ name, node }));
  }
  return "fields" in core ? core.fields : "cases" in core ? core.cases : [];
}

function byCode(core: Core): Map<Code, Entry> {
  return new Map(
    entriesOf(core).map((
      entry,
      i,
    ) => ["codes" in core ? core.codes[i]! : i, entry]),
  );
}
