// A cache answers before `context` and the guards run, so what a route says about
// caching is completed on the safe side.

/** CDNs and nginx obey these in place of Cache-Control. */
const OVERRIDING =
  /^((.+-)?cdn-cache-control|surrogate-control|x-accel-expires)$/;

/** A directive, or an entity tag. Either may have commas between its quotes. */
const LIST_ITEM = /(?:[^,"]|"[^"]*")+/g;

const itemsOf = (header: string | null): string[] =>
  (header?.match(LIST_ITEM) ?? []).map((item) => item.trim()).filter(Boolean);

const nameOf = (directive: string): string =>
  directive.split("=", 1)[0]!.trim().toLowerCase();

export function forbidStoring(headers: Headers): void {
  headers.set("cache-control", "no-store");
  dropOverrides(headers);
}

const has = (headers: Headers | undefined, ...names: string[]): boolean =>
  itemsOf(headers?.get("cache-control") ?? null).some((directive) =>
    names.includes(nameOf(directive))
  );

/** `own` are the headers that the route itself has set. */
export function completeCaching(
  headers: Headers,
  own: Headers | undefined,
  isGuarded: boolean,
): void {
  const isShared = has(own, "public", "s-maxage") &&
    !has(own, "private", "no-store") && !isGuarded &&
    !headers.has("set-cookie");
  if (isShared) return;
  const directives = itemsOf(headers.get("cache-control"));
  if (directives.length === 0) headers.set("cache-control", "no-store");
  dropOverrides(headers);
  if (has(headers, "no-store")) return;
  // A `private` that lists fields would let the rest be shared.
  const others = directives.filter((directive) =>
    !["public", "s-maxage", "private"].includes(nameOf(directive))
  );
  headers.set("cache-control", ["private", ...others].join(", "));
  addToList(headers, "vary", "Authorization, Cookie");
}

function dropOverrides(headers: Headers): void {
  const names: string[] = [];
  headers.forEach((_, name) => names.push(name));
  for (const name of names) if (OVERRIDING.test(name)) headers.delete(name);
}

/** Appends the names that a header's list lacks. */
export function addToList(
  headers: Headers,
  header: string,
  names: string,
): void {
  const listed = itemsOf(headers.get(header)).map(nameOf);
  for (const name of itemsOf(names)) {
    if (!listed.includes(nameOf(name))) headers.append(header, name);
  }
}

const opaquePartOf = (tag: string): string => tag.replace(/^W\//, "");

export const weakened = (tag: string): string => `W/${opaquePartOf(tag)}`;

/** The weak comparison of RFC 9110. */
export function isCurrent(ifNoneMatch: string | null, etag: string): boolean {
  return itemsOf(ifNoneMatch).some((tag) =>
    tag === "*" || opaquePartOf(tag) === opaquePartOf(etag)
  );
}
