// For a module with a coded that takes any code. The generator chooses the name.

package runtime

// VVUnknownCase is a case whose code the schema does not know.
type VVUnknownCase[Code uint64 | string] struct {
	Code     Code
	Elements []any // Each is a uint64, a string or a []byte.
}

// vvReadUnknownCase reads what follows the code.
func vvReadUnknownCase[C uint64 | string](d *vvDecoder, v *VVUnknownCase[C], code C) bool {
	if number, ok := any(code).(uint64); ok && number > vvMaxSafe {
		return d.fail("overflow", d.codeStart(d.caseStart), "the code is above 2^53-1")
	}
	v.Code = code
	return vvReadItems(d, &v.Elements, vvReadVariant) || d.within("elements")
}

func vvWriteUnknownCase[C uint64 | string](e *vvEncoder, v *VVUnknownCase[C], writeCode func(*vvEncoder, *C) bool, known ...C) bool {
	ok := writeCode(e, &v.Code)
	for _, code := range known {
		ok = ok && (code != v.Code || e.fail("invalid-value", 0, vvKnownCode))
	}
	return (ok || e.within("code")) && (vvWriteItems(e, &v.Elements, vvWriteVariant) || e.within("elements")) &&
		(len(v.Elements) == 0 || e.mayWriteOpaque())
}
