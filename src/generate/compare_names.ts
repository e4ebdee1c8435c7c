// Finds generated names that a change removes, or gives another meaning.

import type { Change } from "../reflect/compare/comparison.ts";
import type { Code } from "../schema/node.ts";
import {
  type Declaration,
  type DeclarationBody,
  slotsOf,
  type Type,
} from "./model.ts";
import { type NameRules, namingOf } from "./names.ts";

/** Each part of one side could be paired with each of the other, so work is bounded. */
const PAIRS_PER_DECLARATION = 64;

const resolved = (declaration: Declaration): Declaration =>
  declaration.body.kind === "alias" ? declaration.body.of : declaration;

/** What stands on the wire for a member: its code or its position. A coded's unknown case has neither. */
function keyOf(body: DeclarationBody, position: number): Code | null {
  return "codes" in body && body.codes
    ? body.codes[position] ?? null
    : position;
}

export function compareNames(
  before: Declaration[],
  after: Declaration[],
  rules: NameRules,
  language: string,
): Change[] {
  const [olds, news] = [
    namingOf(before, rules).of,
    namingOf(after, rules).of,
  ];
  const partners = partnersOf(before, after);
  const byName = new Map(
    after.map((
      declaration,
    ) => [news.get(declaration)!.type, resolved(declaration)]),
  );
  const everyName = new Set(
    [...news.values()].flatMap((
      { type, members },
    ) => [type, ...rules.hasGlobalConstants ? members : []]),
  );
  const changes: Change[] = [];

  function report(
    path: (string | number)[],
    name: string,
    isReused: boolean,
  ): void {
    changes.push(lossOf(path, `${language} name ${name}`, isReused));
  }

  for (const [declaration, { type, members }] of olds) {
    const { body, place } = declaration;
    const successor = byName.get(type);
    if (!successor || !partners.get(resolved(declaration))?.has(successor)) {
      report(place, type, everyName.has(type));
      continue;
    }
    const now = news.get(successor)!;
    const keys = new Map(
      now.members.map((name, i) => [name, keyOf(successor.body, i)]),
    );
    for (const [position, name] of members.entries()) {
      if (name === undefined || keys.get(name) === keyOf(body, position)) {
        continue;
      }
      const isGlobal = body.kind === "enum" && rules.hasGlobalConstants;
      const original = body.kind === "enum"
        ? body.names[position]!
        : "members" in body
        ? body.members[position]!.name
        : position;
      report(
        [...place, original],
        isGlobal ? name : `${type}.${name}`,
        keys.has(name) || isGlobal && everyName.has(name),
      );
    }
  }
  return changes;
}

/** Each map gives a name for what it stands for. One type may stand for an error of several routes. */
export function compareServiceNames(
  before: Map<string, string>,
  after: Map<string, string>,
): Change[] {
  const everyName = new Set(after.values());
  const kept = new Set(
    [...before].flatMap(([meaning, name]) =>
      after.get(meaning) === name ? name : []
    ),
  );
  return [...before]
    .filter(([meaning, name]) =>
      after.has(meaning) ? after.get(meaning) !== name : !kept.has(name)
    )
    .map(([meaning, name]) =>
      lossOf(meaning.split(/[. ]/), `Go name ${name}`, everyName.has(name))
    );
}

function lossOf(path: Change["path"], name: string, isReused: boolean): Change {
  const harm = isReused
    ? "now means something else. Code that uses it may still compile, and do the wrong thing"
    : "is gone. Code that uses it no longer compiles";
  return {
    path,
    severity: "breaking",
    message:
      `The ${name} ${harm}. Export each part by name and avoid names that clash, or update that code.`,
  };
}

/** The new declarations that hold each old one's data, found by positions and codes from the schemas of one name. */
function partnersOf(
  before: Declaration[],
  after: Declaration[],
): Map<Declaration, Set<Declaration>> {
  const partners = new Map<Declaration, Set<Declaration>>();
  const pending: [Declaration, Declaration][] = [];
  const mostPairs = PAIRS_PER_DECLARATION * (before.length + after.length);

  function pair(old: Declaration, now: Declaration | undefined): void {
    if (!now || pending.length > mostPairs) return;
    const known = partners.get(old = resolved(old)) ??
      partners.set(old, new Set()).get(old)!;
    if (known.size < known.add(now = resolved(now)).size) {
      pending.push([old, now]);
    }
  }

  function pairTypes(old: Type | undefined, now: Type | undefined): void {
    if (!old || !now) return;
    if (old.kind === "declared" && now.kind === "declared") {
      pair(old.declaration, now.declaration);
    } else if (
      "item" in old && "item" in now && old.kind !== "typedArray" &&
      now.kind !== "typedArray"
    ) pairTypes(old.item.type, now.item.type);
    else if ("key" in old && "key" in now) {
      pairTypes(old.key.type, now.key.type);
      pairTypes(old.value.type, now.value.type);
    }
  }

  const roots = new Map(
    after.flatMap((declaration) =>
      declaration.schemas.map((name) => [name, declaration] as const)
    ),
  );
  for (const old of before) {
    for (const name of old.schemas) pair(old, roots.get(name));
  }
  for (const [old, now] of pending) {
    const slots = new Map(
      slotsOf(now.body).map((slot, i) => [keyOf(now.body, i), slot]),
    );
    slotsOf(old.body).forEach((slot, i) =>
      pairTypes(slot?.type, slots.get(keyOf(old.body, i))?.type)
    );
  }
  return partners;
}
