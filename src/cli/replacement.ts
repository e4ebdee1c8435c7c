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

/** Writes a draft, which takes the place of the file's content on commit. */
export function openReplacement(file: string): Sink {
  const existing = fs.statSync(file, { throwIfNoEntry: false });
  // A device or a named pipe must be written to, never replaced.
  if (existing && !existing.isFile()) return sinkOf(fs.openSync(file, "w"));
  // A rename would ignore the file's permissions.
  if (existing) fs.closeSync(fs.openSync(file, fs.constants.O_WRONLY));

  const path = join(dirname(file), `.variantvector-${crypto.randomUUID()}`);
  let descriptor: number;
  try {
    descriptor = fs.openSync(path, "wx+", existing ? 0o600 : 0o666);
  } catch (thrown) {
    if (!existing) throw thrown;
    return draftInMemory(file);
  }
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
      if (existing && !makeAlike(path, existing)) {
        return overwrite(file, chunksOf(descriptor));
      }
      fs.fsyncSync(descriptor);
      fs.renameSync(path, file);
    },
    close() {
      fs.closeSync(descriptor);
      discard();
    },
  };
}

/** For a file that can be written in a folder that cannot. */
function draftInMemory(file: string): Sink {
  const chunks: Uint8Array[] = [];
  return {
    isTerminal: false,
    write: (bytes) => void chunks.push(bytes),
    commit: () => overwrite(file, chunks),
  };
}

/** Gives the draft the file's owner and mode. False if a rename would still lose something. */
function makeAlike(
  draft: string,
  { uid, gid, mode, nlink }: fs.Stats,
): boolean {
  if (nlink > 1) return false;
  try {
    const own = fs.statSync(draft);
    if (own.uid !== uid || own.gid !== gid) fs.chownSync(draft, uid, gid);
    fs.chmodSync(draft, mode & 0o7777);
    return true;
  } catch {
    return false;
  }
}

function overwrite(file: string, chunks: Iterable<Uint8Array>): void {
  const target = sinkOf(fs.openSync(file, "w"));
  for (const chunk of chunks) target.write(chunk);
  target.close!();
}

function* chunksOf(descriptor: number): Generator<Uint8Array> {
  const buffer = new Uint8Array(65_536);
  for (let at = 0;;) {
    const size = fs.readSync(descriptor, buffer, 0, buffer.length, at);
    if (size === 0) return;
    yield buffer.subarray(0, size);
    at += size;
  }
}

function sinkOf(descriptor: number): Sink {
  return {
    isTerminal: isatty(descriptor),
    write(bytes) {
      for (let at = 0; at < bytes.length;) {
        at += fs.writeSync(descriptor, bytes, at, bytes.length - at);
      }
    },
    close: () => fs.closeSync(descriptor),
  };
}
