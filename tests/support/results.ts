import type { Result } from "../../mod.ts";

export function errorOf<E>(result: Result<unknown, E>): E {
  if (result.ok) throw new Error("Expected a failure");
  return result.error;
}

/** The value, or the error's data without its message. */
export function outcome(result: Result<unknown, { message: string }>): unknown {
  if (result.ok) return result.value;
  const { message: _, ...data } = result.error;
  return data;
}

/** The value, or the error's kind, offset and element. */
export function verdict(result: Result<unknown, object>): unknown {
  if (result.ok) return result.value;
  return Object.fromEntries(
    Object.entries(result.error)
      .filter(([key]) => ["kind", "offset", "element"].includes(key)),
  );
}

export function detached<T extends ArrayBufferView<ArrayBuffer>>(view: T): T {
  structuredClone(view.buffer, { transfer: [view.buffer] });
  return view;
}

export function boom(): never {
  throw new Error("boom");
}
