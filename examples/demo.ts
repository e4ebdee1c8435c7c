import { pack, unpack, unwrap } from "@nir3x/variantvector";
import { goShopping } from "./shop/client.ts";
import server from "./shop/server.ts";

const toHex = (bytes: Uint8Array): string =>
  Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join(" ");

const fromHex = (hex: string): Uint8Array =>
  Uint8Array.from(hex.split(" "), (pair) => parseInt(pair, 16));

const vector = [1n, "Hello", Uint8Array.of(1, 2, 3)];
const bytes = unwrap(pack(vector));
console.log("vector:  ", vector);
console.log("packed:  ", toHex(bytes));
console.log("unpacked:", unwrap(unpack(bytes)));

// The Go library's output for the conformance case "1- to 4-byte characters".
const fromGo = "05 01 01 61 01 02 c3 a9 01 03 e2 82 ac 01 04 f0 9f 98 80 " +
  "01 0a 61 c3 a9 e2 82 ac f0 9f 98 80";
console.log("\nGo wrote:", fromGo);
console.log("unpacked:", unwrap(unpack(fromHex(fromGo))));

for (
  const damaged of [
    "01 01 05 48 65",
    "01 02 ff ff ff ff ff ff ff ff ff",
    "02 00 01 03",
  ]
) {
  const result = unpack(fromHex(damaged));
  if (!result.ok) {
    console.log(`\n${damaged}\n${result.error.kind}: ${result.error.message}`);
  }
}

console.log("\nThe shop service, called in process:");
const fetch = (url: string, init: RequestInit) =>
  server.fetch(new Request(url, init));
await goShopping("https://example.com/api/", console.log, { fetch });

const refused = await fetch("https://example.com/api/listProducts", {
  method: "POST",
  headers: { "content-type": "application/json" },
  body: '{"limit":500}',
});
console.log(`\nbad JSON: ${refused.status}`, await refused.json());
