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
  /**
   * Standard Schema v1. `validate` accepts what `encode` accepts, and gives what
   * `decode` would give back, or an issue for each failing field and item.
   */
  readonly "~standard": {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (value: unknown) =>
      | { readonly value: T; readonly issues?: undefined }
      | {
        readonly issues: readonly {
          readonly message: string;
          readonly path: readonly (string | number)[];
        }[];
      };
    readonly types?: { readonly input: T; readonly output: T } | undefined;
  };
}

/** The type that a schema decodes to. */
export type Infer<S extends Schema<unknown, never>> = S["~schema"]["output"];

/** The type that a schema encodes. */
export type InputOf<S extends Schema<unknown, never>> = S extends
  Schema<unknown, infer Input> ? Input
  : never;

/** A type with every part readonly, which is all that encoding needs. */
export type DeepReadonly<T> = T extends Uint8Array
  // Encoding takes bytes on any kind of buffer.
  ? Uint8Array<ArrayBuffer> extends T ? Uint8Array : T
  : T extends Date | ArrayBufferView | ((...args: never) => unknown) ? T
  : T extends ReadonlyMap<infer K, infer V>
    ? ReadonlyMap<DeepReadonly<K>, DeepReadonly<V>>
  // A case of its own, since mapping over a recursive array type would never end.
  : T extends (infer Item)[]
    ? Item[] extends T ? readonly DeepReadonly<Item>[] : T
  : T extends object ? { readonly [Key in keyof T]: DeepReadonly<T[Key]> }
  : T;

/** What JSON can hold. */
export type Json = null | boolean | number | string | Json[] | {
  [key: string]: Json;
};
