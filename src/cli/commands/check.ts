import {
  compareGenerated,
  compareGoServices,
} from "../../generate/generate.ts";
import { compare } from "../../reflect/compare/compare.ts";
import { formatPath } from "../../schema/errors.ts";
import type { Call } from "../arguments.ts";
import { ClosedPipe, UsageError } from "../errors.ts";
import { escapeControls } from "../escape.ts";
import type { Output } from "../output.ts";
import { loadDescription } from "../source.ts";

export async function check(
  { operands: [before, after], audiences }: Call,
  output: Output,
): Promise<void> {
  const [forJson, forBinary] = [
    audiences.includes("json"),
    audiences.includes("binary"),
  ];
  if (forJson && forBinary) {
    throw new UsageError("--for takes binary or json, which includes binary");
  }
  const [old, now] = [
    await loadDescription(before!),
    await loadDescription(after!),
  ];
  const changes = [
    ...compare(old, now, { json: forJson || forBinary ? forJson : undefined }),
    // A service's methods take the types of its schemas.
    ...audiences.some((name) => name.startsWith("go"))
      ? compareGenerated("go", old, now)
      : [],
    ...audiences.includes("go-service") ? compareGoServices(old, now) : [],
    ...audiences.includes("cpp") ? compareGenerated("cpp", old, now) : [],
  ];
  const lines = changes.map(({ severity, path, message }) =>
    `${
      escapeControls(
        [severity, formatPath(path), message].filter(Boolean).join(": "),
      )
    }\n`
  );
  try {
    await output.writeAll(lines);
  } catch (thrown) {
    // The exit status is the verdict, even if nobody reads the list.
    if (!(thrown instanceof ClosedPipe)) throw thrown;
  }
  const count =
    changes.filter(({ severity }) => severity === "breaking").length;
  if (count > 0) {
    throw new Error(`${count} breaking change${count === 1 ? "" : "s"}`);
  }
}
