// A dict's keys, and the depth of a value, come from the sender. A problem stays small whatever they are.

const LONGEST_KEY = 100;
const LONGEST_PATH = 4096;
const LONGEST_DETAIL = 2048;

type Path = readonly (string | number)[];

/** Cuts each long key, and drops the steps that would make the path's JSON long. */
export function shortPath(path: Path): Path {
  const steps = [];
  let size = 0;
  for (const whole of path) {
    const step = typeof whole === "string" && whole.length > LONGEST_KEY
      ? `${startOf(whole, LONGEST_KEY)}…`
      : whole;
    if ((size += JSON.stringify(step).length + 1) > LONGEST_PATH) break;
    steps.push(step);
  }
  return steps;
}

/** A message ends with its cause, so the middle goes. */
export function shortDetail(detail: string): string {
  if (!(detail?.length > LONGEST_DETAIL)) return detail;
  const end = detail.slice(-LONGEST_DETAIL / 2).replace(/^[\udc00-\udfff]/, "");
  return `${startOf(detail, LONGEST_DETAIL / 2)}…${end}`;
}

/** It never splits a character. */
function startOf(text: string, length: number): string {
  return text.slice(0, length).replace(/[\ud800-\udbff]$/, "");
}
