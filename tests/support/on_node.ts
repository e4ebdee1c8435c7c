// Installs the test tools, then runs a TypeScript file on Node's current LTS.

import { install, NODE_FLAGS, succeeds, tool } from "./tools.ts";

install("tests");
Deno.exitCode = succeeds(tool("node"), [...NODE_FLAGS, ...Deno.args]) ? 0 : 1;
