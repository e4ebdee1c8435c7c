import { checkOffset, viewBytes } from "./bytes.ts";
import { DEFAULTS, resolveOptions, type UnpackOptions } from "./options.ts";
import { Reader } from "./reader.ts";

/** Checks a decoder's arguments. Returns a reader, or what is wrong. */
export function openReader(
  input: unknown,
  options: UnpackOptions | undefined,
): Reader | string {
  // Options come first, because a getter among them could detach the input.
  const settings = options === undefined ? DEFAULTS : resolveOptions(options);
  if (typeof settings === "string") return settings;
  const bytes = viewBytes(input);
  return typeof bytes === "string" ? bytes : new Reader(bytes, settings);
}

export function openReaderAt(
  input: unknown,
  offset: number,
  options: UnpackOptions | undefined,
): Reader | string {
  const reader = openReader(input, options);
  if (typeof reader === "string") return reader;
  const problem = checkOffset(offset, reader.source);
  if (!problem) reader.position = offset;
  return problem ?? reader;
}
