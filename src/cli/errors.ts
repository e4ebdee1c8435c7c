/** A wrong call, which ends the program with status 2. */
export class UsageError extends Error {}

/** An error whose message has several lines. */
export class LongError extends Error {}

/** Nobody reads the output any more, which is no failure. */
export class ClosedPipe extends Error {}

/** Puts what was being done before a system error. */
export function cannot(action: string, thrown: unknown): Error {
  const { code = "", message } = thrown as { code?: string; message?: string };
  return new Error(`Cannot ${action}: ${REASONS[code] ?? message}`);
}

/** The runtimes' own messages for these name a draft file or a system call. */
const REASONS: Record<string, string> = {
  EACCES: "permission denied",
  EISDIR: "it is a directory",
  ELOOP: "too many symbolic links",
  ENOENT: "no such file or directory",
  ENOSPC: "no space left on device",
  ENOTDIR: "part of the path is not a directory",
  EPERM: "operation not permitted",
  EROFS: "read-only file system",
};
