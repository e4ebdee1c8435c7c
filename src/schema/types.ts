/**
 * Describes values of type `T` and their bytes. To export a schema from a JSR
 * package, or to define a recursive one, annotate it as `Schema<T>`.
 *
 * @typeParam T What decoding gives.
 * @typeParam Input What encoding takes. By default `T`, readonly or not.
 */
export interface Schema<T, Input = T | DeepReadonly<T>> {
  /** For this library alone. */
  readonly "~schema": {
    readonly output: T;
    readonly input: (value: Input) => void;
  };
}

/** The type that a schema decodes to. */
export type Infer<S extends AnySchema> = S["~schema"]["output"];

/** @internal */
export type AnySchema = Schema<unknown, never>;

/** @internal */
export type InputOf<S extends AnySchema> = S extends
  Schema<unknown, infer Input> ? Input
  : never;

/** @internal */
export type DeepReadonly<T> = T extends
  Date | ArrayBufferView | ((...args: never) => unknown) ? T
  : T extends ReadonlyMap<infer K, infer V>
    ? ReadonlyMap<DeepReadonly<K>, DeepReadonly<V>>
  // Spelled out, since mapping over a recursive array type would never end.
  : T extends (infer Item)[]
    ? Item[] extends T ? readonly DeepReadonly<Item>[] : T
  : T extends object ? { readonly [Key in keyof T]: DeepReadonly<T[Key]> }
  : T;

/**
 * Named schemas, in the order that they take on the wire.
 * @internal
 */
export type Members = { readonly [name: string]: AnySchema };

/**
 * How a member of this type shows: retired ones not at all.
 * @internal
 */
export type Presence<T> = [T] extends [never] ? "retired"
  : undefined extends T ? "optional"
  : "required";

/**
 * One object type instead of an intersection.
 * @internal
 */
// deno-lint-ignore ban-types
export type Merged<T> = { [Key in keyof T]: T[Key] } & {};
