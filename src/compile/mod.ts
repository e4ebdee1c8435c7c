/**
 * Makes a schema faster by generating code for it. This is the only module that
 * uses `new Function`, and no other imports it.
 *
 * @module
 */

export { compile } from "./compile.ts";
