import { mustBe } from "../../core/errors.ts";
import { unwrap } from "../../core/result.ts";
import {
  generate as generateCode,
  LANGUAGES,
} from "../../generate/generate.ts";
import { rebuild } from "../../reflect/description/from_description.ts";
import { isGroup } from "../../schema/route.ts";
import { documentOf } from "../../service/open_api.ts";
import type { Call } from "../arguments.ts";
import { UsageError } from "../errors.ts";
import { prettyJson } from "../forms/json_line.ts";
import type { Output } from "../output.ts";
import { warn } from "../report.ts";
import { choose, loadDescription } from "../source.ts";

export async function generate(
  { operands: [name, source], packageName, type, withJson, withService }: Call,
  output: Output,
): Promise<void> {
  if (name === "openapi") return await generateOpenApi(source!, type, output);
  const language = name as "go" | "cpp";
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
  const warnings: string[] = [];
  const code = generateCode(
    language,
    await loadDescription(source!),
    packageName,
    {
      json: withJson,
      service: withService,
      warn: (warning) => warnings.push(warning),
    },
  );
  for (const warning of warnings) await warn(warning);
  await output.writeAll([code]);
}

async function generateOpenApi(
  source: string,
  type: string | undefined,
  output: Output,
): Promise<void> {
  const rebuilt = unwrap(rebuild(await loadDescription(source)));
  if (rebuilt.services.size === 0) throw new Error(`${source} has no service`);
  // A module often exports its groups beside the service that joins them.
  const outer = [...rebuilt.services].filter(([, { routes }]) =>
    Object.values(routes).some(isGroup)
  );
  const title = choose(
    type ?? (outer.length === 1 ? outer[0]![0] : undefined),
    [...rebuilt.services.keys()],
  );
  await output.writeAll(
    prettyJson(documentOf(rebuilt, title, { title, version: "0.0.0" })),
  );
}
