// Later releases keep every type of this one, so today's declarations serve it.

export * as core from "../../../mod.ts";
export * as compile from "../../../src/compile/mod.ts";
export * as edge from "../../../src/edge/mod.ts";
export * as reflect from "../../../src/reflect/mod.ts";
export * as schema from "../../../src/schema/mod.ts";
export * as service from "../../../src/service/mod.ts";
export * as stream from "../../../src/stream/mod.ts";
export * as varint from "../../../src/vector/varint.ts";
