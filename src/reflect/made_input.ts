import { FAILED, type Failed, Input } from "../schema/input.ts";

/** Reads bytes that were made from JSON, where an offset in a message would mislead. */
export class MadeInput extends Input {
  override fail(...fault: Parameters<Input["fail"]>): Failed {
    super.fail(...fault);
    const [, subject, problem] = fault;
    this.reader.fault!.message = `${subject} ${problem}`;
    return FAILED;
  }
}
