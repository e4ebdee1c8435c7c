export const VERSION = "0.1.0";

export const HELP =
  `Look inside variant vectors, and convert them to and from JSON.

Usage: variantvector COMMAND [FILE] [FLAGS]
Without FILE, or with "-", it reads standard input.

Commands:
  inspect   Show the offset, bytes and meaning of each field, and any fault
  unpack    Print one line of JSON for each vector
  pack      Turn JSON arrays into vectors

Flags for inspect and unpack:
  --from FORM          binary (default), hex (dumps too), base64 or decimal
  --invalid-utf8 MODE  error (default), replace or bytes
  --canonical          Refuse padded varints
  --integers TYPE      bigint (default), or number to refuse any above 2^53-1
  --max-elements N     The largest count accepted (default 16777216)
  --max-bytes N        The largest vector accepted (default: no limit)

Flags for pack:
  --to FORM            binary (default), hex or base64

Flags for all:
  -o, --output FILE    Write to FILE, which is replaced only on success
  -h, --help           Show this help
  -v, --version        Show the version

In JSON, a vector is an array of integers, strings, {"uint":"18446744073709551615"},
{"hex":"0102"} and, for pack, {"base64":"AQI="}.

Examples:
  variantvector inspect payload.bin
  echo 'Packed Bytes: 01 00 07' | variantvector unpack --from hex
  echo '[1,"Hello",{"hex":"010203"}]' | variantvector pack -o payload.bin

Exit status: 0 for success, 1 for bad data or a failed read or write, 2 for a wrong call.
`;
