import process from "node:process";
import { shuffled } from "../data/random.ts";

/** Does one pass over its inputs. */
export interface Contender {
  name: string;
  inputs: readonly unknown[];
  run(input: never): unknown;
}

const ROUNDS = 15;

/** Long enough that a contender mostly pays for collecting its own garbage. */
const SLICE_MS = 15;
const WARM_UP_MS = 150;

/** Holds each result, so that no engine can skip the work. */
export const sink: { value?: unknown } = {};

export function contender<T>(
  name: string,
  inputs: readonly T[],
  run: (input: T) => unknown,
): Contender {
  return { name, inputs, run };
}

function timeSlice({ inputs, run }: Contender, duration: number): number {
  const start = performance.now();
  let calls = 0;
  let elapsed = 0;
  while (elapsed < duration) {
    for (const input of inputs) sink.value = run(input as never);
    calls += inputs.length;
    elapsed = performance.now() - start;
  }
  return elapsed * 1e6 / calls;
}

/** Each contender's median nanoseconds per call, from interleaved slices. */
export function race(contenders: Contender[]): number[] {
  for (const each of shuffled(contenders)) timeSlice(each, WARM_UP_MS);
  const samples = contenders.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    // The order changes, so that nobody always inherits the same garbage.
    for (const i of shuffled([...contenders.keys()])) {
      samples[i]!.push(timeSlice(contenders[i]!, SLICE_MS));
    }
  }
  return samples.map(median);
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1]!;
}

export function geometricMean(values: number[]): number {
  return values.reduce((product, value) => product * value) **
    (1 / values.length);
}

export const ratio = (value: number) => `${value.toFixed(2)}x`;

export const isWorkerd =
  globalThis.navigator?.userAgent === "Cloudflare-Workers";

export const runtime = isWorkerd
  ? "workerd"
  : process.versions.bun
  ? `Bun ${process.versions.bun}`
  : process.versions.deno
  ? `Deno ${process.versions.deno}`
  : `Node ${process.versions.node}`;

/**
 * Runs a benchmark's timed part. workerd generates code only at start-up and
 * has no clock then, so there it becomes the handler that `workerd test` calls.
 */
export async function timed(measure: () => unknown) {
  if (!isWorkerd) return void await measure();
  return {
    async test() {
      const start = performance.now();
      await measure();
      // The runner holds this against its own clock.
      console.log(`clock: ${performance.now() - start}`);
    },
  };
}

/** Each task's median milliseconds, from interleaved runs. */
export async function raceAsync(
  tasks: (() => Promise<unknown>)[],
  rounds = 9,
): Promise<number[]> {
  const samples = tasks.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [i, task] of shuffled([...tasks.entries()])) {
      const start = performance.now();
      await task();
      samples[i]!.push(performance.now() - start);
    }
  }
  return samples.map(median);
}

export function printTable(title: string, [head, ...body]: string[][]): void {
  const lines = [head!, head!.map(() => "---"), ...body];
  console.log(`\n### ${title}\n`);
  for (const cells of lines) console.log(`| ${cells.join(" | ")} |`);
}
