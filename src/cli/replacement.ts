import * as fs from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import process from "node:process";
import { isatty } from "node:tty";

export interface Sink {
  isTerminal: boolean;
  write(bytes: Uint8Array): void | Promise<void>;
  /** Makes what was written count. */
  commit?(): void;
  /** Cleans up, after a commit or in place of one. */
  close?(): void;
}

const SIGNAL_STATUSES = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 };

/** Linux's own limit. Past it, opening the file reports the loop. */
const MOST_LINKS = 40;

/** Where links lead, even to no file: a path, or a descriptor of this process. */
export function destinationOf(file: string): string | number {
  for (let links = 0; links < MOST_LINKS; links++) {
    const descriptor = descriptorAt(resolve(file));
    if (descriptor !== undefined) return descriptor;
    const status = fs.lstatSync(file, { throwIfNoEntry: false });
    if (!status?.isSymbolicLink()) break;
    file = resolve(fs.realpathSync(dirname(file)), fs.readlinkSync(file));
  }
  return file;
}

function descriptorAt(path: string): number | undefined {
  if (path === "/dev/stdout") return 1;
  if (path === "/dev/stderr") return 2;
  const folders = ["/dev/fd", "/proc/self/fd", `/proc/${process.pid}/fd`];
  if (folders.includes(dirname(path))) return Number(basename(path));
}

/** Appends, since the shell has emptied the file already if it was to be. */
export function openDescriptor(descriptor: number): Sink {
  return sinkOf(fs.openSync(`/dev/fd/${descriptor}`, "a"));
}

/** Writes a draft, which takes the file's place on commit. */
export function openReplacement(file: string): Sink {
  const existing = fs.statSync(file, { throwIfNoEntry: false });
  // A device or a named pipe must be written to, never replaced.
  if (existing && !existing.isFile()) return sinkOf(fs.openSync(file, "w"));
  // A rename would ignore the file's permissions.
  if (existing) fs.closeSync(fs.openSync(file, fs.constants.O_WRONLY));

  const path = join(dirname(file), `.variantvector-${crypto.randomUUID()}`);
  const descriptor = fs.openSync(path, "wx", existing ? 0o600 : 0o666);
  const discard = (): void => fs.rmSync(path, { force: true });
  process.once("exit", discard);
  for (const [signal, status] of Object.entries(SIGNAL_STATUSES)) {
    process.once(signal, () => {
      discard();
      process.exit(status);
    });
  }
  return {
    ...sinkOf(descriptor),
    commit() {
      if (existing) fs.chmodSync(path, existing.mode & 0o777);
      fs.fsyncSync(descriptor);
      fs.renameSync(path, file);
    },
    close() {
      fs.closeSync(descriptor);
      discard();
    },
  };
}

function sinkOf(descriptor: number): Sink {
  return {
    isTerminal: isatty(descriptor),
    write: (bytes) => fs.writeFileSync(descriptor, bytes),
    close: () => fs.closeSync(descriptor),
  };
}
