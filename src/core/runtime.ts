export const IS_BUN: boolean = /* @__PURE__ */ Reflect.has(globalThis, "Bun");
export const IS_DENO: boolean = /* @__PURE__ */ Reflect.has(globalThis, "Deno");

export function isWorkerd(): boolean {
  return globalThis.navigator?.userAgent === "Cloudflare-Workers";
}
