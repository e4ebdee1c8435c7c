// The headers of a reply, and the rules of caching.

package runtime

import (
	"bytes"
	"math"
	"net/http"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"
)

// setHeaders adds the headers of the guard and of the route to those of any middleware.
func (x *vvExchange) setHeaders(mayBeStored bool) {
	header := x.w.Header()
	for _, added := range []http.Header{x.shared, x.own} {
		for name, values := range added {
			switch name = http.CanonicalHeaderKey(name); name {
			case "Content-Encoding", "Content-Length", "Content-Type", "Transfer-Encoding":
				// They would describe another body than the one that is sent.
			case "Set-Cookie", "Vary", "Access-Control-Expose-Headers":
				header[name] = append(header[name], values...)
			default:
				header[name] = values
			}
		}
	}
	if !mayBeStored {
		header.Del("Cache-Control")
	}
	// Only the route can tell that its reply is the same for everybody.
	vvCompleteCaching(header, !x.isGuarded && len(x.own.Values("Cache-Control")) > 0 && len(header.Values("Set-Cookie")) == 0)
}

// vvJoinVary leaves one line, since some caches heed only the last, and would give one user's reply to another.
func vvJoinVary(header http.Header) {
	var names []string
	isListed := map[string]bool{}
	for _, name := range vvListItem.FindAllString(vvHeaderValue(header, "Vary"), -1) {
		if name = strings.TrimSpace(name); !isListed[strings.ToLower(name)] {
			names, isListed[strings.ToLower(name)] = append(names, name), true
		}
	}
	if len(names) > 0 {
		header.Set("Vary", strings.Join(names, ", "))
	}
}

// vvCompleteCaching errs on the safe side, since a cache answers before any guard or middleware runs.
func vvCompleteCaching(header http.Header, mayBeShared bool) {
	directives := vvListItem.FindAllString(vvHeaderValue(header, "Cache-Control"), -1)
	kept, isShared, isForbidden := []string{"private"}, false, false
	for _, directive := range directives {
		directive = strings.TrimSpace(directive)
		name, _, _ := strings.Cut(strings.ToLower(directive), "=")
		switch strings.TrimSpace(name) {
		case "public", "s-maxage":
			isShared = true
		case "no-store":
			isForbidden = true
		case "private":
			// One that lists fields would let the rest be shared.
			mayBeShared = false
		default:
			kept = append(kept, directive)
		}
	}
	if mayBeShared && isShared && !isForbidden {
		return
	}
	// CDNs and nginx obey these in place of Cache-Control.
	for name := range header {
		if lower := strings.ToLower(name); lower == "surrogate-control" || lower == "x-accel-expires" || strings.HasSuffix("-"+lower, "-cdn-cache-control") {
			delete(header, name)
		}
	}
	if len(directives) == 0 {
		header.Set("Cache-Control", "no-store")
	} else if !isForbidden {
		header.Set("Cache-Control", strings.Join(kept, ", "))
		header.Add("Vary", "Authorization, Cookie")
	}
}

// vvListItem matches a directive or an entity tag. Either may have commas between its quotes.
var vvListItem = regexp.MustCompile("(?:[^,\"\\s]|\"[^\"]*\")(?:[^,\"]|\"[^\"]*\")*")

// vvIsCurrent is the weak comparison of RFC 9110.
func vvIsCurrent(request http.Header, etag string) bool {
	if etag == "" {
		return false
	}
	for _, tag := range vvListItem.FindAllString(vvHeaderValue(request, "If-None-Match"), -1) {
		if tag = strings.TrimSpace(tag); tag == "*" || strings.TrimPrefix(tag, "W/") == strings.TrimPrefix(etag, "W/") {
			return true
		}
	}
	return false
}

// negotiate reports whether the reply is JSON. A GET is answered in the form of its query, so that its URL alone finds it in a cache.
func (x *vvExchange) negotiate(jsonType, binaryType string) bool {
	if x.r.Method != http.MethodPost {
		return x.isJSON
	}
	ranges := x.acceptedRanges()
	forJSON, jsonPrecision := vvWishFor(ranges, "application/json", jsonType)
	forBinary, binaryPrecision := vvWishFor(ranges, "application/octet-stream", MediaType, binaryType)
	vary, isJSON := "Accept", forJSON > forBinary
	switch {
	case forJSON != forBinary:
	case forJSON == 0 && (jsonPrecision == 0) != (binaryPrecision == 0):
		// If only one is named, it is named to be refused.
		isJSON = jsonPrecision == 0
	case forJSON > 0 && jsonPrecision != binaryPrecision:
		isJSON = jsonPrecision > binaryPrecision
	default:
		vary, isJSON = "Accept, Content-Type", x.isJSON
	}
	x.shared.Add("Vary", vary)
	return isJSON
}

// binaryType gives plain bytes to a POST that prefers them, since some clients read any other type as text.
// A cache could hand such a reply to a GET to a client that takes only our type.
func (x *vvExchange) binaryType(own string) string {
	const octets = "application/octet-stream"
	if x.r.Method != http.MethodPost || vvHeaderValue(x.r.Header, "Accept") == own {
		return own
	}
	ranges := x.acceptedRanges()
	forOctets, _ := vvWishFor(ranges, octets)
	if forOwn, _ := vvWishFor(ranges, own); forOctets <= forOwn {
		return own
	}
	x.shared.Add("Vary", "Accept")
	return octets
}

func (x *vvExchange) acceptedRanges() []string {
	// A quoted parameter may hold any separator.
	return strings.Split(strings.ToLower(vvQuotedText.ReplaceAllString(vvHeaderValue(x.r.Header, "Accept"), "")), ",")
}

var vvQuotedText = regexp.MustCompile("\"(?:[^\"\\\\]|\\\\.)*\"?")

// vvWishFor gives the quality of the most precise range that takes a form, whose names come in rising precision.
func vvWishFor(ranges []string, names ...string) (quality float64, precision int) {
	for rank, name := range append([]string{"*/*", "application/*"}, names...) {
		for _, each := range ranges {
			if named, parameters, _ := strings.Cut(each, ";"); strings.TrimSpace(named) == name {
				if quality, precision = vvQualityIn(parameters), rank+1; precision > 3 {
					precision = 3
				}
				break
			}
		}
	}
	return quality, precision
}

func vvQualityIn(parameters string) float64 {
	for _, parameter := range strings.Split(parameters, ";") {
		if name, text, _ := strings.Cut(strings.TrimSpace(parameter), "="); name == "q" {
			if quality, err := strconv.ParseFloat(text, 64); err == nil && quality >= 0 && quality < 1 {
				return quality
			}
			break
		}
	}
	return 1
}

// decode reads the JSON form, by way of its message.
func (f vvForm) decode(text []byte, limits Limits, target vvTarget) error {
	if len(text) <= limits.MaxBytes && !utf8.Valid(text) {
		return &Error{Kind: "invalid-utf8", Detail: "the body is not UTF-8"}
	}
	var d vvDecoder
	if !vvFromJSON(&d, f.shape, bytes.TrimPrefix(text, []byte("\ufeff")), f.depth, limits) {
		return d.err
	}
	d.limits.MaxBytes = math.MaxInt
	return target.UnmarshalLimited(append(bytes.Repeat([]byte{1}, f.depth), d.data...), d.limits)
}
