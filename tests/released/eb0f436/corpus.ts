// Asks a copy of the package about good and wrong values, bytes and JSON.
// answers.txt has what the plain schemas of eb0f436 said, a line for each seed.

import type * as reflect from "@nir3x/variantvector/reflect";
import { core } from "./package.min.js";
import { Random } from "./random.ts";
import { type Any, INTRUDERS, type Kinds, Sampler } from "./samples.ts";

export const RECORDED_SEEDS = 600;

/** The entry points that are asked. */
export interface Copy {
  schema: Kinds;
  reflect: typeof reflect;
}

export interface Asking {
  /** The copy that makes each next part of the schema. Default: the one that is asked. */
  maker?: () => Kinds;
  /** Applied to the whole schema, as `compile` is. */
  prepare?: (schema: Any) => Any;
  /** Adds each error's whole content, with its message. */
  isVerbose?: boolean;
}

/** Each answer is the question's name, the value or the error, and after "#" how often each hook ran. */
export function answersOf(
  { schema: s, reflect }: Copy,
  seed: number,
  { maker = () => s, prepare = (schema) => schema, isVerbose }: Asking = {},
): string[] {
  const sampler = new Sampler(seed, maker);
  const sample = sampler.root();
  const schema = prepare(sample.schema);
  const random = new Random(~seed);
  const answers: string[] = [];

  function ask(name: string, run: () => Any): Any {
    sampler.hookRuns.fill(0);
    const result = run();
    const { kind, path, offset, element } = result.error ?? {};
    const said = result.ok
      ? isVerbose ? print(result.value) : digest(print(result.value))
      : `${kind}${JSON.stringify(path)}${offset ?? ""},${element ?? ""}${
        isVerbose ? print({ ...result.error }) : ""
      }`;
    answers.push(`${name}:${said}#${sampler.hookRuns}`);
    return result.value;
  }

  const limits = () =>
    random.oneIn(6)
      ? random.pick([{ maxDepth: random.below(4) }, {
        maxElements: random.below(24),
      }])
      : undefined;

  for (let round = 0; round < 3; round++) {
    const good = sample.make(random, () => false);
    const bytes = ask("encode", () => s.encode(schema, good));
    const json = ask("toJson", () => reflect.toJson(schema, good));
    const wrong = sample.make(random, () => random.oneIn(5));
    const depth = random.oneIn(6) ? { maxDepth: random.below(4) } : undefined;
    ask("encode", () => s.encode(schema, wrong, depth));
    ask("toJson", () => reflect.toJson(schema, wrong, depth));
    ask("validate", () => {
      const { value, issues } = schema["~standard"].validate(wrong);
      return {
        ok: true,
        value: issues?.map(({ kind, path }: Any) => [kind, path]) ?? value,
      };
    });
    if (!bytes) continue;

    ask("decode", () => s.decode(schema, bytes, limits()));
    ask("fromJson", () => reflect.fromJson(schema, json, limits()));
    for (let i = 0; i < 3; i++) {
      const input = i === 0
        ? withOtherBytes(bytes, random)
        : withOtherElement(bytes, random);
      const options = limits() ?? random.pick([
        undefined,
        undefined,
        { canonical: true },
        { keepUnknown: true },
        { invalidUtf8: "replace", copy: true } as const,
      ]);
      const value = ask("decode", () => s.decode(schema, input, options));
      if (value && options && "keepUnknown" in options) {
        ask("encode", () => s.encode(schema, value));
        ask("toJson", () => reflect.toJson(schema, value));
      }
    }
    const prefixed = Uint8Array.of(9, ...withOtherBytes(bytes, random), 9);
    ask("decodeAt", () => s.decodeAt(schema, prefixed, 1));
    for (let i = 0; i < 2; i++) {
      const input = withOtherMember(json, random);
      ask("fromJson", () => reflect.fromJson(schema, input, limits()));
    }
  }
  return answers;
}

/** Cuts, changes, inserts or pads at one place. */
function withOtherBytes(bytes: Uint8Array, random: Random): Uint8Array {
  const list = [...bytes];
  const at = random.below(list.length);
  const byte = random.pick([0, 1, 2, 3, 0x7f, 0x80, 0xc3, 0xfe, 0xff]);
  switch (random.below(4)) {
    case 0:
      return bytes.slice(0, at);
    case 1:
      list.splice(at, 0, random.oneIn(2) ? 0x80 : byte);
      break;
    default:
      list[at] = byte;
  }
  return Uint8Array.from(list);
}

/** Drops, adds or replaces an element of some vector, and leaves every length right. */
function withOtherElement(bytes: Uint8Array, random: Random): Uint8Array {
  const result = core.unpack(bytes);
  if (!result.ok) return withOtherBytes(Uint8Array.of(...bytes, 0), random);
  const vector: unknown[] = result.value;
  const at = random.below(vector.length + 1);
  const element = vector[at];
  // deno-fmt-ignore
  const other = random.pick([0, 1, 2, 9, 1000, 2n ** 53n, 2n ** 64n - 1n, "", "12", "[", new Uint8Array(0), Uint8Array.of(0)]);
  if (element instanceof Uint8Array && !random.oneIn(4)) {
    vector[at] = withOtherElement(element, random);
  } else if (random.oneIn(3)) vector.length = at;
  else vector[at] = other;
  return core.unwrap(core.pack(vector as never));
}

/** Drops, moves or replaces a member or an item, in a copy. */
function withOtherMember(json: Any, random: Random): unknown {
  const entries = Object(json) === json ? Object.entries(json) : [];
  if (entries.length === 0 || random.oneIn(8)) return random.pick(INTRUDERS)();
  const at = random.below(entries.length);
  if (random.oneIn(6)) entries.splice(at, 1);
  else if (random.below(6) === 0) entries.reverse().push(["extra", 1]);
  else entries[at]![1] = withOtherMember(entries[at]![1], random);
  return Array.isArray(json)
    ? entries.map(([, item]) => item)
    : Object.fromEntries(entries);
}

/** Shows all that tells two values apart, with the order of keys and what is shared. */
function print(value: Any, seen = new Map<unknown, number>()): string {
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "string") return JSON.stringify(value);
  if (Object(value) !== value) {
    return Object.is(value, -0) ? "-0" : String(value);
  }
  if (seen.has(value)) return `@${seen.get(value)}`;
  seen.set(value, seen.size);
  const name = Object.prototype.toString.call(value).slice(8, -1);
  if (name === "Date") return `Date(${value.getTime()})`;
  const parts = name === "Object"
    ? Reflect.ownKeys(value).map((key) =>
      `${print(key)}:${print(value[key], seen)}`
    )
    : Array.from(value, (item) => print(item, seen));
  const isPlain = Object.getPrototypeOf(value) === Object.prototype;
  return `${isPlain ? "" : name}(${parts})`;
}

/** Short text stays readable, and any other becomes its FNV-1a hash. */
function digest(text: string): string {
  if (/^[!-~]{0,8}$/.test(text)) return text;
  let hash = 0x811c_9dc5;
  for (let i = 0; i < text.length; i++) {
    hash = Math.imul(hash ^ text.charCodeAt(i), 0x0100_0193);
  }
  return `~${(hash >>> 0).toString(36)}`;
}
