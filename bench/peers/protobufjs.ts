import protobuf from "protobufjs";
import { isWorkerd } from "../harness/measure.ts";

// Its Buffer writer passes a length that workerd refuses.
if (isWorkerd) protobuf.Writer.create = () => new protobuf.Writer();

export { protobuf };
