/** Runs with a property of the runtime replaced. */
export function withReplaced<T>(
  owner: object,
  key: string,
  value: unknown,
  run: () => T,
): T {
  const original = Object.getOwnPropertyDescriptor(owner, key);
  const configurable = original?.configurable ?? true;
  Object.defineProperty(owner, key, { value, configurable, writable: true });
  try {
    return run();
  } finally {
    if (original) Object.defineProperty(owner, key, original);
    else Reflect.deleteProperty(owner, key);
  }
}
