import { runPortableChecks } from "../../support/portable_checks.ts";

export default { fetch: async () => Response.json(await runPortableChecks()) };
