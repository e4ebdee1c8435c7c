// The exported methods of a Go type, by name.

import type { Codec } from "./codecs.ts";

export type Methods = Record<string, string>;

/** gofmt lets a function have one line if that is short. */
function delegate(signature: string, call: string): string {
  return signature.length + call.length < 92
    ? `${signature} { return ${call} }`
    : `${signature} {\n\treturn ${call}\n}`;
}

/** `codec` reads and writes the whole message. */
export function binaryMethods({ type, stem }: Codec): Methods {
  return {
    MarshalBinary:
      `// MarshalBinary encodes v as a message. An error is an *Error.
${
        delegate(
          `func (v ${type}) MarshalBinary() ([]byte, error)`,
          "v.AppendBinary(nil)",
        )
      }`,
    AppendBinary:
      `// AppendBinary appends the message to b. After an error, b is as long as before.
func (v ${type}) AppendBinary(b []byte) ([]byte, error) {
	e := vvNewEncoder(true)
	return e.appendTo(b, vvWrite${stem}(e, &v))
}`,
    UnmarshalBinary:
      `// UnmarshalBinary decodes a message, and keeps no part of data. After an *Error, v is unchanged.
${
        delegate(
          `func (v *${type}) UnmarshalBinary(data []byte) error`,
          "v.UnmarshalLimited(data, DefaultLimits)",
        )
      }`,
    UnmarshalLimited: `// UnmarshalLimited is UnmarshalBinary with other limits.
func (v *${type}) UnmarshalLimited(data []byte, limits Limits) error {
	d, fresh := &vvDecoder{data: data, limits: limits}, new(${type})
	return vvKeep(d, v, fresh, d.start() && vvRead${stem}(d, fresh))
}`,
    UnmarshalPrefix:
      `// UnmarshalPrefix decodes the first of several messages, and returns the bytes that it used.
func (v *${type}) UnmarshalPrefix(data []byte) (int, error) {
	d, fresh := &vvDecoder{data: data, limits: DefaultLimits, isPrefix: true}, new(${type})
	return d.used(vvKeep(d, v, fresh, d.start() && vvRead${stem}(d, fresh)))
}`,
    UnmarshalFrom:
      `// UnmarshalFrom decodes the next message of a stream, or returns io.EOF if there is none.
${
        delegate(
          `func (v *${type}) UnmarshalFrom(r *bufio.Reader) error`,
          "vvReadMessage(r, DefaultLimits, v.UnmarshalBinary)",
        )
      }`,
  };
}

/** What a service's handler writes a message with. */
export function replyMethod({ type, stem }: Codec): Methods {
  return {
    vvReply: `func (v ${type}) vvReply() ([]byte, error) {
	e := vvNewEncoder(false)
	return e.appendTo(nil, vvWrite${stem}(e, &v))
}`,
  };
}

/** `shape` is the type's position in `vvShapes`. A vector is at the top, and anything else inside one. */
export function jsonMethods(
  { type, stem }: Codec,
  shape: number,
  isVector: boolean,
): Methods {
  const depth = isVector ? 0 : 1;
  return {
    MarshalJSON:
      `// MarshalJSON gives the JSON form, as toJson does in TypeScript.
func (v ${type}) MarshalJSON() ([]byte, error) {
	e := vvEncoder{depth: ${depth}}
	return vvToJSON(${shape}, &e, vvWrite${stem}(&e, &v))
}`,
    UnmarshalJSON:
      `// UnmarshalJSON reads the JSON form, as fromJson does. After an *Error, v is unchanged.
func (v *${type}) UnmarshalJSON(text []byte) error {
	var d vvDecoder
	var fresh ${type}
	if !vvFromJSON(&d, ${shape}, text, ${depth}, DefaultLimits) || !vvRead${stem}(&d, &fresh) {
		d.err.Offset = 0
		return d.err
	}
	*v = fresh
	return nil
}`,
  };
}
