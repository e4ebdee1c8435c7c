/** The media type of a message. */
export const MEDIA_TYPE = "application/vnd.variantvector";

export const JSON_TYPE = "application/json";
export const PROBLEM_TYPE = "application/problem+json";

/** A form on another site can send neither of these. */
export const BINARY_TYPES: readonly string[] = [
  MEDIA_TYPE,
  "application/octet-stream",
];

/** The Content-Type in lower case, without its parameters. */
export function mediaTypeOf({ headers }: { headers: Headers }): string {
  const value = headers.get("content-type") ?? "";
  return value === MEDIA_TYPE
    ? value
    : value.split(";", 1)[0]!.trim().toLowerCase();
}

/** How much an Accept header wants a type, and how precisely it names it. */
interface Wish {
  quality: number;
  precision: number;
}

/** Whether an Accept header prefers JSON, or undefined if it does not mind. */
export function prefersJson(accept: string | null): boolean | undefined {
  if (accept === MEDIA_TYPE) return false;
  // A quoted parameter may hold any separator.
  const ranges = (accept ?? "").replace(/"(?:[^"\\]|\\.)*"?/g, '""')
    .toLowerCase().split(",");
  const json = wishFor([JSON_TYPE], ranges);
  const binary = wishFor(BINARY_TYPES, ranges);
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

/** The most precise range counts, as RFC 9110 says. The first of `types` is the real one. */
function wishFor(types: readonly string[], ranges: string[]): Wish {
  let wish = { quality: 0, precision: 0 };
  let bestRank = 0;
  const byRank = ["*/*", "application/*", ...types.toReversed()];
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
