// Finds the schemas, routes and services that a module exports.

import { createRequire } from "node:module";
import { resolve } from "node:path";
import { classOf } from "../../core/errors.ts";
import {
  MOST_PARTS,
  routePartsOf,
  type Subjects,
} from "../../reflect/description/format.ts";
import {
  childrenOf,
  isSchema,
  isSpread,
  type Node,
} from "../../schema/node.ts";
import { isRoute, isService } from "../../schema/route.ts";

/** Where Node puts a CommonJS module's exports. It lists only some of them by name. */
const WHOLE_MODULE = ["default", "module.exports"];

/** How many modules and plain objects may lie around a schema. */
const DEEPEST_SEARCH = 64;

/** How deep to look in other exports for schemas to warn of. */
const MOST_LEVELS = 2;

export interface Exported {
  /** By name. One under `export * as users`, or in a plain object `users`, is called like `users.User`. */
  subjects: Subjects;
  /** The names of other exports that hold a schema, such as an array. */
  passedOver: string[];
}

export function exportsOf(exports: object, file: string): Exported {
  const subjects: Subjects = {
    schemas: new Map(),
    routes: new Map(),
    services: new Map(),
  };
  const others = new Map<string, object>();
  const commonJs = new Set(
    Object.values(createRequire(resolve(file)).cache ?? {}).map((module) =>
      module?.exports
    ),
  );

  /** Data may be large and share its parts, so each plain object is searched once. */
  const searched = new Set<object>();

  function search(owner: object, prefix: string, outer: object[]): void {
    // Modules may export one another.
    if (outer.includes(owner) || outer.length > DEEPEST_SEARCH) return;
    const isModule = outer.length === 0 || isNamespace(owner) ||
      commonJs.has(owner);
    for (
      const [name, value] of isModule ? Object.entries(owner) : dataIn(owner)
    ) {
      const inside = [...outer, owner];
      if (isSchema(value)) {
        // These are no messages, and are described where they are fields.
        const isField = isSpread(value) ||
          !isModule && value.kind === "retired";
        if (!isField) subjects.schemas.set(prefix + name, value);
      } else if (isService(value)) subjects.services.set(prefix + name, value);
      else if (Object(value) !== value) continue;
      else if (
        WHOLE_MODULE.includes(name) && (commonJs.has(value) || value.__esModule)
      ) {
        search(value, prefix, inside);
      } else if (isNamespace(value)) {
        search(value, `${prefix}${name}.`, inside);
      } else if (isRoute(value)) subjects.routes.set(prefix + name, value);
      else if (Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value)) {
        others.set(prefix + name, value);
      } else if (searched.size < searched.add(value).size) {
        search(value, `${prefix}${name}.`, inside);
      }
    }
  }

  search(exports, "", []);
  const seen = partsOf([
    ...subjects.schemas.values(),
    ...routePartsOf(subjects).values(),
  ]);
  const passedOver = [...others].filter(([, value]) =>
    holdsUnseen(value, seen, MOST_LEVELS)
  ).map(([name]) => name);
  return { subjects, passedOver };
}

/** Runs no getter, since the object may be anything. */
function dataIn(object: object): ReturnType<typeof Object.entries> {
  return Object.entries(Object.getOwnPropertyDescriptors(object))
    .map(([name, { value }]) => [name, value]);
}

function partsOf(roots: Node[]): Set<Node> {
  const parts = new Set(roots);
  for (const part of parts) {
    if (parts.size > MOST_PARTS) break;
    try {
      for (
        const child of part.plain
          ? [part.plain]
          : part.doc
          ? [part.doc.subject]
          : childrenOf(part)
      ) {
        parts.add(child);
      }
    } catch {
      // `describe` reports a lazy schema that is not defined.
    }
  }
  return parts;
}

/** Runs no getter, since the value may be anything. */
function holdsUnseen(value: unknown, seen: Set<Node>, levels: number): boolean {
  if (typeof value !== "object" || !value || ArrayBuffer.isView(value)) {
    return false;
  }
  if (Object.hasOwn(value, "~schema") && isSchema(value)) {
    return !seen.has(value.plain ?? value) &&
      ("fields" in value || "cases" in value);
  }
  return levels > 0 &&
    Object.values(Object.getOwnPropertyDescriptors(value)).some((property) =>
      holdsUnseen(property.value, seen, levels - 1)
    );
}

/** A module's namespace, or what a loader or a bundler makes of one. */
function isNamespace(value: object): boolean {
  return classOf(value) === "Module" || "__esModule" in value ||
    Object.values(Object.getOwnPropertyDescriptors(value)).every((property) =>
      property.get
    );
}
