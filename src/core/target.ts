import { checkOffset, isDetached, isUint8Array } from "./bytes.ts";
import {
  countBytes,
  type EncodeError,
  mustBe,
  refuseArgument,
  report,
} from "./errors.ts";

/** Returns a failure unless `target` has room for `needed` bytes at `offset`. */
export function checkTarget(
  target: unknown,
  offset: number,
  needed: number,
): { ok: false; error: EncodeError } | undefined {
  if (!isUint8Array(target)) {
    return refuseArgument(mustBe("target", "a Uint8Array", target));
  }
  const problem = isDetached(target)
    ? "target is detached"
    : checkOffset(offset, target);
  if (problem) return refuseArgument(problem);
  const room = target.length - offset;
  return needed <= room ? undefined : report("pack", {
    kind: "buffer-too-small",
    needed,
    message: `it needs ${countBytes(needed)} at offset ${offset}, ` +
      `and the target has room for ${room}`,
  });
}
