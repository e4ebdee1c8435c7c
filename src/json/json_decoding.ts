import type { Settings } from "../core/options.ts";
import { Decoding, FAILED, type Failed } from "../schema/decoding.ts";
import type { HookLog } from "../schema/hook_log.ts";
import { Reader } from "../wire/reader.ts";

/** Reads bytes that were made from JSON, where an offset in a message would mislead. */
export class JsonDecoding extends Decoding {
  constructor(bytes: Uint8Array, settings: Settings, hooks?: HookLog) {
    super(new Reader(bytes, settings), hooks);
  }

  override tooMany(start: number, max: number): Failed {
    super.tooMany(start, max);
    this.reader.fault!.message = `the value is above maxElements (${max})`;
    return FAILED;
  }

  override fail(...fault: Parameters<Decoding["fail"]>): Failed {
    super.fail(...fault);
    const [, subject, problem] = fault;
    this.reader.fault!.message = `${subject} ${problem}`;
    return FAILED;
  }
}
