// Installs the test tools, then runs a TypeScript file on Node.

import { install, NODE_FLAGS, succeeds } from "./tools.ts";

install("tests");
Deno.exitCode = succeeds("node", [...NODE_FLAGS, ...Deno.args]) ? 0 : 1;
