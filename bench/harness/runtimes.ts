import { NODES } from "../../tests/support/tools.ts";
import { launchers, onNode } from "../../tests/system/servers.ts";

/** How to start a server on the runtime that an argument names. */
export function serverRuntime(name: string) {
  return {
    deno: { title: "Deno", launch: launchers["deno serve"] },
    node: { title: "Node", launch: onNode(NODES["Node LTS"]) },
    bun: { title: "Bun", launch: launchers.Bun },
    workerd: { title: "workerd", launch: launchers.workerd },
  }[name as "deno"];
}
