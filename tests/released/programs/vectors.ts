import {
  type BytesInput,
  type DecodeError,
  type EncodeError,
  type IntegerMode,
  type LazyVector,
  pack,
  packedSize,
  packInto,
  type Result,
  unpack,
  unpackAt,
  unpackLazy,
  type UnpackOptions,
  unwrap,
  type Variant,
  type Vector,
  type VectorInput,
} from "@nir3x/variantvector";
import {
  PackStream,
  type ReadError,
  type StreamOptions,
  unpackBody,
  UnpackElementsStream,
  UnpackStream,
} from "@nir3x/variantvector/stream";
import { decodeVarint, MAX_VARINT_SIZE } from "@nir3x/variantvector/varint";

// These switches stop compiling if a kind is added or removed.
function explain(error: DecodeError | ReadError): string {
  switch (error.kind) {
    case "truncated":
      return `truncated ${error.needed.toFixed()}`;
    case "overflow":
      return `${error.value + 1n}`;
    case "unknown-index":
      return `${error.index + 1n}`;
    case "limit-exceeded":
      return { maxBytes: "B", maxElements: "E", maxDepth: "D" }[error.limit];
    case "trailing-bytes":
      return error.length.toFixed();
    case "invalid-utf8":
    case "non-canonical":
    case "invalid-input":
      return `${error.offset} ${error.element ?? ""}`;
    case "read-failed":
      return String(error.cause);
  }
}

function explainEncoding(error: EncodeError): string {
  switch (error.kind) {
    case "buffer-too-small":
      return error.needed.toFixed();
    case "unsupported-type":
    case "out-of-range":
    case "invalid-string":
    case "invalid-input":
      return error.kind;
  }
}

const show = (vector: VectorInput): string =>
  vector.map((item) => typeof item === "object" ? item.length : item).join(" ");

export function read<Mode extends IntegerMode>(
  input: BytesInput,
  options: UnpackOptions<Mode>,
): Result<Vector<Mode>, DecodeError> {
  return unpack(input, options);
}

export const sizeOf = (input: BytesInput): number => input.byteLength;
export const handMade: DecodeError = {
  kind: "overflow",
  value: 1n,
  offset: 0,
  message: "",
};
export const elements: ReadableWritablePair<
  Result<Variant, DecodeError>,
  Uint8Array
> = new UnpackElementsStream();

export async function run(): Promise<string> {
  const bytes: Uint8Array<ArrayBuffer> = unwrap(pack([300, "hi"] as const));
  const options: StreamOptions<"number"> = { integers: "number", maxBytes: 99 };
  const vector: Vector<"number"> = unwrap(
    await unpackBody(new Response(bytes), options),
  );
  const shared: Uint8Array = new Uint8Array(1);
  vector.push(shared);
  unwrap(unpackAt(bytes, 0)).vector.push(shared);

  const cut = read(bytes.subarray(0, -1), {});
  const lazy: LazyVector = unwrap(unpackLazy(bytes.buffer));
  const size: number = unwrap(packInto([unwrap(lazy.at(0)), "hi"], bytes));
  const count: bigint = unwrap(decodeVarint(bytes)).value;

  const source = new ReadableStream<VectorInput>({
    start: (controller) => controller.enqueue([7n, "a"]),
  });
  const packer: ReadableWritablePair<Uint8Array, VectorInput> =
    new PackStream();
  const { value: first } = await source.pipeThrough(packer)
    .pipeThrough(new UnpackStream()).getReader().read();
  const refused = packedSize([-count]);

  return [
    show(vector),
    cut.ok || explain(cut.error),
    `${size} ${MAX_VARINT_SIZE}`,
    show(unwrap(first!)),
    refused.ok || explainEncoding(refused.error),
  ].join("|");
}
