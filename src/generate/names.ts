// The names that generated code exports. A name that is taken gets a number, so the order of
// the claims decides what users' code calls things, and what is new comes last.

import { Scope } from "../reflect/description/scope.ts";
import type { Declaration } from "./model.ts";
import { quoted } from "./text.ts";

/** How one language writes names, and which it has taken. */
export interface NameRules {
  reservedTypes: readonly string[];
  reservedFields: readonly string[];
  /** True if an enum's constants are in the scope of the types. */
  hasGlobalConstants: boolean;
  type(place: string[]): string;
  field(name: string | number): string;
  case(name: string): string;
  constant(type: string, name: string): string;
}

export interface Names {
  type: string;
  /** For each position, its field, case or constant. A retired one has none. */
  members: (string | undefined)[];
}

export interface Naming {
  of: Map<Declaration, Names>;
  /** A sentence for each name that had to take a number. */
  warnings: string[];
}

const SYMBOLS: Record<string, string> = {
  "+": "plus",
  "-": "minus",
  "*": "star",
  "#": "sharp",
  "<": "less",
  ">": "greater",
  "=": "equal",
  "!": "not",
  "%": "percent",
  "&": "and",
  "|": "bar",
  "@": "at",
  "$": "dollar",
  "~": "tilde",
  "^": "caret",
  "?": "question",
};

/** These mostly separate words, and are named only if nothing else tells two names apart. */
const SEPARATORS: Record<string, string> = {
  "_": "underscore",
  "/": "slash",
  ".": "dot",
  ":": "colon",
  " ": "space",
  ",": "comma",
};

export function namingOf(
  declarations: Declaration[],
  rules: NameRules,
): Naming {
  const naming: Naming = { of: new Map(), warnings: [] };
  const types = new Scope(rules.reservedTypes);

  function claim(
    scope: Scope,
    wish: string,
    place: (string | number)[],
  ): string {
    const name = scope.claim(wish);
    if (name !== wish) {
      naming.warnings.push(
        `${quoted(place.join("."))} is called ${name}, since ${wish} is taken`,
      );
    }
    return name;
  }

  function nameMembers(declaration: Declaration): void {
    const { body, place } = declaration;
    const names = naming.of.get(declaration)!;
    if (body.kind === "enum") {
      const scope = rules.hasGlobalConstants ? types : new Scope();
      const wishes = constantsOf(
        body.names,
        (name) => rules.constant(names.type, name),
      );
      for (const [i, wish] of wishes) {
        names.members[i] = claim(scope, wish, [...place, body.names[i]!]);
      }
    } else if ("members" in body) {
      const scope = new Scope(rules.reservedFields);
      const isChoice = "tag" in body;
      names.members = body.members.map(({ name, slot }) =>
        slot &&
        claim(
          scope,
          isChoice ? rules.case(`${name}`) : rules.field(name),
          [...place, name],
        )
      );
    }
  }

  for (const isNested of [false, true]) {
    const group = declarations.filter((each) => each.isNested === isNested);
    for (const each of group) {
      naming.of.set(each, {
        type: claim(types, rules.type(each.place), each.place),
        members: [],
      });
    }
    group.forEach(nameMembers);
  }
  return naming;
}

/** The constant that each position wants. Names that differ only in symbols say them in words, and come last. */
function constantsOf(
  originals: readonly string[],
  constantOf: (name: string) => string,
): Map<number, string> {
  const groups = new Map<string, number[]>();
  originals.forEach((name, i) =>
    (groups.get(constantOf(name)) ??
      groups.set(constantOf(name), []).get(constantOf(name))!).push(i)
  );
  const constants = new Map<number, string>();
  for (const [name, positions] of groups) {
    if (positions.length === 1) constants.set(positions[0]!, name);
  }
  for (const [shared, positions] of groups) {
    if (positions.length === 1) continue;
    const wishesBy = (words: Record<string, string>) =>
      positions.map((i) =>
        constantOf(
          originals[i]!.replace(/[^a-z\d]/gi, (char) =>
            words[char] ? ` ${words[char]} ` : char),
        )
      );
    let wishes = wishesBy(SYMBOLS);
    if (new Set(wishes).size < wishes.length) {
      wishes = wishesBy({ ...SYMBOLS, ...SEPARATORS });
    }
    // The name without symbols is the bare one only if it came first, so that an append moves none.
    positions.forEach((position, i) =>
      constants.set(
        position,
        i > 0 && wishes[i] === shared ? `${shared}Plain` : wishes[i]!,
      )
    );
  }
  return constants;
}
