import { VERSION } from "../core/version.ts";
import { parseArguments } from "./arguments.ts";
import { check } from "./commands/check.ts";
import { describe } from "./commands/describe.ts";
import { generate } from "./commands/generate.ts";
import { inspect } from "./commands/inspect.ts";
import { pack } from "./commands/pack.ts";
import { unpack } from "./commands/unpack.ts";
import { ClosedPipe, LongError, UsageError } from "./errors.ts";
import { HELP } from "./help.ts";
import { allowExit } from "./module/containment.ts";
import { withOutput } from "./output.ts";
import { report } from "./report.ts";

const COMMANDS = { inspect, unpack, pack, describe, check, generate };

/** Runs the program, and returns its exit status. */
export async function run(args: string[]): Promise<number> {
  try {
    const call = parseArguments(args);
    if (typeof call === "string") {
      const text = call === "help" ? HELP : `${VERSION}\n`;
      await withOutput(undefined, (output) => output.writeAll([text]));
    } else {
      await withOutput(
        call.output,
        (output) => COMMANDS[call.command](call, output),
      );
    }
    return 0;
  } catch (thrown) {
    if (thrown instanceof ClosedPipe) return 0;
    const isUsage = thrown instanceof UsageError;
    const { message } = thrown as Error;
    const lines = thrown instanceof LongError
      ? message.split(/\r?\n/)
      : [message];
    await report(isUsage ? [...lines, "Try 'variantvector --help'."] : lines);
    return isUsage ? 2 : 1;
  } finally {
    allowExit();
  }
}
