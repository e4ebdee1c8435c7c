// The generators of bytes stay beside the table because they are worth it. With generated makers
// of objects alone, it keeps 0.54 to 0.87 of their speed in reading, and 0.67 to 0.92 in writing.

import { mustBe } from "../core/errors.ts";
import { define } from "../schema/define.ts";
import {
  childrenOf,
  hasSpread,
  isBehindLazy,
  isSchema,
  type Node,
} from "../schema/node.ts";
import {
  isGroup,
  isRoute,
  isService,
  mapErrors,
  mapRoute,
  type RouteData,
  type ServiceData,
} from "../schema/route.ts";
import { traitsOf } from "../schema/traits.ts";
import type { Schema } from "../schema/types.ts";
import { generateObjectCode } from "./objects.ts";
import { ReaderGenerator } from "./readers.ts";
import { readStep, wholeReader } from "./reading.ts";
import { generateTinyTextDecoder } from "./tiny_text.ts";
import { WriterGenerator } from "./writers.ts";
import { writeStep } from "./writing.ts";

/** Routes often share a schema, and then share its code too. */
const compiledSchemas = /* @__PURE__ */ new WeakMap<Node, Node>();

/** @internal */
type Compilable =
  | Schema<unknown, never>
  | {
    readonly input?: Schema<unknown, never> | undefined;
    readonly output?: Schema<unknown, never> | undefined;
  }
  | { readonly "~service": unknown };

/**
 * Gives a schema with the same values, bytes, JSON and errors, which runs through
 * generated code. Call it at start-up, since workerd refuses to generate code
 * later. Where the runtime refuses, the schema works as before. Given a route or a service, it
 * compiles each of its schemas.
 *
 * @example
 * ```ts
 * import { compile } from "@nir3x/variantvector/compile";
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const Point = compile(s.record({ x: s.int("compact"), y: s.int("compact") }));
 * const result = s.decode(Point, Uint8Array.of(2, 0, 2, 0, 1));
 * assertEquals(result, { ok: true, value: { x: 1, y: -1 } });
 * ```
 *
 * @throws {TypeError} If it is given none of those.
 */
function compile<S extends Compilable>(subject: S): S;
function compile(subject: object): object {
  if (isSchema(subject)) return compileSchema(subject);
  if (isService(subject)) return compileService(subject);
  if (isRoute(subject)) return compileRoute(subject);
  throw new TypeError(
    mustBe("compile's argument", "a schema, a route or a service", subject),
  );
}

function compileService(service: ServiceData): ServiceData {
  const members = Object.entries(service.routes).map(([name, member]) => [
    name,
    isGroup(member)
      ? compileService(member)
      : Object.freeze(compileRoute(member)),
  ]);
  return Object.freeze({
    ...service,
    errors: Object.freeze(mapErrors(service.errors, compileSchema)),
    routes: Object.freeze(Object.fromEntries(members)),
  });
}

function compileRoute(route: RouteData): RouteData {
  return { ...route, ...mapRoute(route, compileSchema) };
}

function compileSchema(node: Node): Node {
  if (node.plain || !gainsFromCode(node)) return node;
  let compiled = compiledSchemas.get(node);
  if (compiled) return compiled;
  try {
    generateObjectCode(node);
    generateTinyTextDecoder();
    const readers = new ReaderGenerator();
    const read = readers.build(node);
    const steps = {
      ...node,
      read: readStep(node, read, readers.mayRunHooks),
      write: writeStep(node, new WriterGenerator().build(node)),
      decodeWhole: !isBehindLazy(node) && node.layout().form === "vector"
        ? wholeReader(node, read, readers.mayRunHooks)
        : undefined,
    };
    compiled = define(node, steps, node);
  } catch {
    return node;
  }
  compiledSchemas.set(node, compiled);
  return compiled;
}

/** False for what generated code would only hand back to its plain step, such as a lone scalar. */
function gainsFromCode(node: Node): boolean {
  if (node.kind === "lazy") return true;
  return node.kind !== "set" && node.kind !== "retired" &&
    !traitsOf(node.kind).isForeign && !hasSpread(node) &&
    childrenOf(node).length > 0;
}

// Without an export list, a declaration file would export the private types too.
export { compile };
