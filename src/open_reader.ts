import { checkOffset, viewBytes } from "./bytes.ts";
import { resolveOptions, type UnpackOptions } from "./options.ts";
import { Reader } from "./reader.ts";

/** Checks a decoder's arguments. Returns a reader, or what is wrong. */
export function openReader(
  input: unknown,
  offset: number,
  options: UnpackOptions | undefined,
): Reader | string {
  // Options come first, because a getter among them could detach the input.
  const settings = resolveOptions(options);
  if (typeof settings === "string") return settings;
  const bytes = viewBytes(input);
  if (typeof bytes === "string") return bytes;
  const reader = new Reader(bytes, settings);
  reader.position = offset;
  return checkOffset(offset, bytes) ?? reader;
}
