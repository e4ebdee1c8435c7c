import { Decoding, FAILED, type Failed } from "../../schema/decoding.ts";

/** Reads bytes that were made from JSON, where an offset in a message would mislead. */
export class OffsetlessDecoding extends Decoding {
  override fail(...fault: Parameters<Decoding["fail"]>): Failed {
    super.fail(...fault);
    const [, subject, problem] = fault;
    this.reader.fault!.message = `${subject} ${problem}`;
    return FAILED;
  }
}
