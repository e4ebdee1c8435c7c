/** An object whose properties are read by a name or a position that is known only at run time. */
export type Keyed = Readonly<Record<PropertyKey, unknown>>;

/** Assigning would run the `__proto__` setter, or fail on a frozen prototype. */
export function defineOwn(
  object: object,
  name: PropertyKey,
  value: unknown,
): void {
  Object.defineProperty(object, name, {
    value,
    writable: true,
    enumerable: true,
    configurable: true,
  });
}
