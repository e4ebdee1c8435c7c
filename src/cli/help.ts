export const HELP =
  `Look inside variant vectors, convert them, and share their schemas.

Usage: variantvector COMMAND [FLAGS]

Commands:
  inspect [FILE]            Show the offset, bytes and meaning of each field, and any fault
  unpack [FILE]             Print one line of JSON for each vector
  pack [FILE]               Turn JSON into vectors
  describe SOURCE           Write the description of some schemas, to commit
  check BEFORE AFTER        List the changes between two SOURCEs, and fail if one is breaking
  generate go|cpp SOURCE    Write the schemas as one Go file or C++17 header
  generate openapi SOURCE   Write the OpenAPI document of a service

Without FILE, or with "-", it reads standard input. SOURCE is a description, or a .ts or .js
module whose exported schemas, routes and services are taken by name. Loading a module runs it.

Flags for inspect, unpack and pack:
  --schema SOURCE      Use field names, and the JSON form of typed values
  --type NAME          The schema to use, if SOURCE has several, such as Order or shop.pay.input
  --max-depth N        The deepest nesting accepted under a schema, or opened by --nested (default 64)
  --length-prefix P    Each vector follows its length: u16be, u16le, u32be, u32le, leb128 or varsizedint

Flags for inspect and unpack:
  --from FORM          binary (default), hex (dumps too), base64 or decimal
  --invalid-utf8 MODE  error (default), replace or bytes
  --canonical          Refuse padded varints
  --exact              With --schema, refuse elements after the last field
  --integers TYPE      bigint (default), or number to refuse any above 2^53-1
  --max-elements N     The largest count accepted (default 16777216)
  --max-bytes N        The largest vector accepted (default: no limit)

Flags for unpack and pack:
  --ignore-unknown     With --schema, drop the elements, cases and keys that it does not know

Flags for inspect:
  --nested             Without --schema, also open the bytes that are exactly one vector

Flags for pack:
  --to FORM            binary (default), hex or base64

Flags for check:
  --for LIST           Judge all for JSON clients too (json), or not even a service (binary),
                       and by generated names (go, go-service, cpp)

Flags for generate:
  --package NAME       The Go package or C++ namespace (default: messages)
  --json               For go, add the JSON form, for encoding/json
  --service            For go, add a client and an http.Handler for each service
  --type NAME          For openapi, the service to use, if SOURCE has several

Other flags:
  -o, --output FILE    Write to FILE, which is replaced only on success (not for check)
  -h, --help           Show this help
  -v, --version        Show the version

Without a schema, a vector in JSON is an array of integers, strings,
{"uint":"18446744073709551615"}, {"hex":"0102"} and, for pack, {"base64":"AQI="}.

Examples:
  echo 'Packed Bytes: 01 00 07' | variantvector unpack --from hex
  echo '[1,"Hello",{"hex":"010203"}]' | variantvector pack -o payload.bin
  variantvector inspect --schema orders.ts --type Order payload.bin
  variantvector describe orders.ts -o orders.json
  variantvector check orders.json orders.ts

Exit status: 0 for success, 1 for bad data, a breaking change or a failed read or write,
2 for a wrong call.
`;
