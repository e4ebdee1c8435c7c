/** The media type of a message. */
export const MEDIA_TYPE = "application/vnd.variantvector";

export const JSON_TYPE = "application/json";
export const OCTET_TYPE = "application/octet-stream";
export const PROBLEM_TYPE = "application/problem+json";

/** A form on another site can send neither of these. */
export const BINARY_TYPES: readonly string[] = [
  MEDIA_TYPE,
  OCTET_TYPE,
];

/** The Content-Type in lower case, without its parameters. */
export function mediaTypeOf({ headers }: { headers: Headers }): string {
  const value = headers.get("content-type") ?? "";
  return value === MEDIA_TYPE || value === JSON_TYPE
    ? value
    : value.split(";", 1)[0]!.trim().toLowerCase();
}

const WILDCARDS = ["*/*", "application/*"];

/** How much an Accept header wants a type, and how precisely it names it. */
interface Wish {
  quality: number;
  precision: number;
}

/** Whether an Accept header prefers JSON, or undefined if it does not mind. A stream has types of its own. */
export function prefersJson(
  accept: string | null,
  jsonType: string = JSON_TYPE,
  binaryType: string = MEDIA_TYPE,
): boolean | undefined {
  // The commonest headers need no parsing.
  if (accept === binaryType || accept === jsonType) return accept === jsonType;
  if (accept === null || accept === "*/*") return;
  const ranges = rangesOf(accept);
  const json = wishFor([...WILDCARDS, JSON_TYPE, jsonType], ranges);
  const binary = wishFor([
    ...WILDCARDS,
    ...BINARY_TYPES.toReversed(),
    binaryType,
  ], ranges);
  if (json.quality !== binary.quality) return json.quality > binary.quality;
  if (json.quality === 0) {
    // If only one is named, it is named to be refused.
    return (json.precision === 0) === (binary.precision === 0)
      ? undefined
      : json.precision === 0;
  }
  if (json.precision === binary.precision) return;
  return json.precision > binary.precision;
}

/** True if an Accept header wants plain bytes more than it wants our own type. */
export function prefersOctets(
  accept: string | null,
  binaryType: string = MEDIA_TYPE,
): boolean {
  if (accept === null || accept === binaryType || accept === "*/*") {
    return false;
  }
  const ranges = rangesOf(accept);
  return wishFor([...WILDCARDS, OCTET_TYPE], ranges).quality >
    wishFor([...WILDCARDS, binaryType], ranges).quality;
}

function rangesOf(accept: string): string[] {
  // A quoted parameter may hold any separator.
  return accept.replace(/"(?:[^"\\]|\\.)*"?/g, '""').toLowerCase().split(",");
}

export function allowsGzip(acceptEncoding: string | null): boolean {
  return wishFor(
    ["*", "x-gzip", "gzip"],
    (acceptEncoding ?? "").toLowerCase().split(","),
  ).quality > 0;
}

/** The most precise range counts, as RFC 9110 says. `byRank` has the least precise first. */
function wishFor(byRank: readonly string[], ranges: string[]): Wish {
  let wish = { quality: 0, precision: 0 };
  let bestRank = 0;
  for (const range of ranges) {
    const [name, ...parameters] = range.split(";").map((part) => part.trim());
    const rank = byRank.indexOf(name!) + 1;
    if (rank <= bestRank) continue;
    const quality = Number(
      parameters.find((part) => part.startsWith("q="))?.slice(2) ?? 1,
    );
    bestRank = rank;
    wish = {
      quality: quality >= 0 ? Math.min(quality, 1) : 1,
      precision: Math.min(rank, 3),
    };
  }
  return wish;
}
