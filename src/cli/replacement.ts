import * as fs from "node:fs";
import { dirname, join } from "node:path";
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

/** Writes beside a file, and renames over it on commit. */
export function openReplacement(file: string): Sink {
  const existing = fs.statSync(file, { throwIfNoEntry: false });
  // A device or a named pipe must be written to, never replaced.
  if (existing && !existing.isFile()) return sinkOf(fs.openSync(file, "w"));

  const target = existing ? fs.realpathSync(file) : file;
  const temporary = join(
    dirname(target),
    `.variantvector-${crypto.randomUUID()}`,
  );
  const descriptor = fs.openSync(temporary, "wx", existing ? 0o600 : 0o666);
  const discard = (): void => fs.rmSync(temporary, { force: true });
  for (const [signal, status] of Object.entries(SIGNAL_STATUSES)) {
    process.once(signal, () => {
      discard();
      process.exit(status);
    });
  }
  return {
    ...sinkOf(descriptor),
    commit() {
      if (existing) fs.chmodSync(temporary, existing.mode & 0o777);
      fs.fsyncSync(descriptor);
      fs.renameSync(temporary, target);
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
    write(bytes) {
      for (let at = 0; at < bytes.length;) {
        at += fs.writeSync(descriptor, bytes, at, bytes.length - at);
      }
    },
    close: () => fs.closeSync(descriptor),
  };
}
