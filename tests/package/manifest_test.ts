import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import denoJson from "../../deno.json" with { type: "json" };
import packageJson from "../../package.json" with { type: "json" };

const PUBLIC_NAMES = {
  ".": "pack packInto packedSize unpack unpackAt unpackLazy unwrap",
  "./schema":
    "array bits bool byteString bytes coded constrain counted date decode decodeAt dict doc encode encodeInto enumOf extend " +
    "float float32Array float64Array fromVector graph i64 inline int json lazy map nullable omit optional partial pick " +
    "record refine rest retired set string tagged toVector transform tuple typedArray u64 uint union uuid variant",
  "./reflect": "compare describe fromDescription fromJson toJson toJsonSchema",
  "./edge":
    "DecodeStream EncodeStream MEDIA_TYPE call decodeBody encodeResponse errorResponse handler",
  "./service": "client jsonClient openApi serve service",
  "./compile": "compile",
  "./cli": "",
  "./stream": "PackStream UnpackElementsStream UnpackStream unpackBody",
  "./varint": "MAX_VARINT_SIZE decodeVarint encodeVarint encodeVarintInto " +
    "peekVarintSize varintSize",
};

describe("the manifests", () => {
  it("have the same name, version and entry points", () => {
    assertEquals(packageJson.name, denoJson.name);
    assertEquals(packageJson.version, denoJson.version);
    const compiled = Object.entries(denoJson.exports).map(([name, path]) => {
      const stem = `./dist/${path.slice(2, -3)}`;
      return [name, {
        types: `${stem}.d.ts`,
        bun: path,
        default: `${stem}.js`,
      }];
    });
    assertEquals<unknown>(Object.entries(packageJson.exports), compiled);
    assert(!("dependencies" in packageJson));
  });

  it("exports the promised names and no others", async () => {
    const names: Record<string, string> = {};
    for (const [name, path] of Object.entries(denoJson.exports)) {
      names[name] = Object.keys(await import(`../../${path}`)).sort().join(" ");
    }
    assertEquals(names, PUBLIC_NAMES);
  });
});
