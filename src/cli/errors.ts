/** A wrong call, which ends the program with status 2. */
export class UsageError extends Error {}

/** Nobody reads the output any more, which is no failure. */
export class ClosedPipe extends Error {}

/** Puts what was being done before a system error. */
export function cannot(action: string, thrown: unknown): Error {
  // Node's messages read "ENOENT: no such file or directory, open 'name'".
  const reason = (thrown as Error).message.replace(
    /^E[A-Z]+: (.*?), \w+.*/s,
    "$1",
  );
  return new Error(`Cannot ${action}: ${reason}`);
}
