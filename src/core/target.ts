import { checkOffset, isDetached, isUint8Array } from "./bytes.ts";
import { countBytes, type EncodeError, mustBe, report } from "./errors.ts";

/** Returns a fault unless `target` has room for `needed` bytes at `offset`. */
export function targetFault(
  target: Uint8Array,
  offset: number,
  needed: number,
): EncodeError | undefined {
  const problem = !isUint8Array(target)
    ? mustBe("target", "a Uint8Array", target)
    : isDetached(target)
    ? "target is detached"
    : checkOffset(offset, target);
  if (problem) return { kind: "invalid-input", message: problem };
  const room = target.length - offset;
  return needed <= room ? undefined : {
    kind: "buffer-too-small",
    needed,
    message: `it needs ${countBytes(needed)} at offset ${offset}, ` +
      `and the target has room for ${room}`,
  };
}

/** The same, as the failure of a pack function. */
export function checkTarget(
  target: Uint8Array,
  offset: number,
  needed: number,
): { ok: false; error: EncodeError } | undefined {
  const fault = targetFault(target, offset, needed);
  return fault && report("pack", fault);
}
