// Compiles dist/ for npm. In a fresh clone it first installs the compiler.
import { execFileSync, execSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import process from "node:process";

const compiler = "node_modules/typescript/bin/tsc";
// Standard output belongs to npm, which may be printing JSON there.
const stdio = ["ignore", 2, 2];

if (!existsSync(compiler)) {
  // The flags undo those of the npm command that is running this script.
  execSync("npm ci --ignore-scripts --include=dev --no-dry-run --no-global", {
    stdio,
  });
}
rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, [compiler, "-p", "tsconfig.build.json"], {
  stdio,
});
