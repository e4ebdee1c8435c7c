import { mustBe } from "../../core/errors.ts";
import {
  generate as generateCode,
  LANGUAGES,
} from "../../generate/generate.ts";
import { type Call, oneOf } from "../arguments.ts";
import { UsageError } from "../errors.ts";
import type { Output } from "../output.ts";
import { loadDescription } from "../source.ts";

export async function generate(
  { operands: [name, source], packageName }: Call,
  output: Output,
): Promise<void> {
  const language = oneOf("The language", ["go", "cpp"], name);
  const { isPackage, example } = LANGUAGES[language];
  if (!isPackage(packageName)) {
    throw new UsageError(
      mustBe(
        "--package",
        `a name such as ${example}, and no reserved word`,
        packageName,
      ),
    );
  }
  await output.writeAll([
    generateCode(language, await loadDescription(source!), packageName),
  ]);
}
