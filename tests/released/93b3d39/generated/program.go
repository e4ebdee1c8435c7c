// Uses what 93b3d39 generates, with --json, for description.json and graphs.json. Its arguments are
// a Note, a Folders and a stream of events, in hex.
package main

import (
	"bufio"
	"bytes"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"time"
)

var _ = Event{Other: &EventOther{Count: 1}, Added: (*Note)(nil)}
var _ = Key{None: &KeyNone{}, ID: new(uint64)}
var _ = Patch{Text: new(string), Stars: new(uint64), Grade: new(NoteGrade)}
var _ = [...]any{GreetInput{Name: ""}, GreetOutput(""), NotesAddInput{Text: ""}, NotesAddOutput(1), NotesCrashOutput(1)}
var _ = [...]any{NotesGetErrorsGone{Value: time.Time{}}, NotesGetInput(1), NotesWatchErrorsTooMany(1), NotesWatchInput(1)}
var _ = Terms{TermsValue{One: &TermsValueOne{}, Add: &TermsValueAdd{Left: uint64(0), Right: uint64(0)}}}
var _ = [...]fmt.Stringer{Event{}, Key{}, NoteGradeAPlus}

// A user's own names, which no later output may take unasked.
type Problem struct{}
type NotesClient struct{}
type NotesHandler struct{}
type NotesServer interface{}

func ReplyHeader() {}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

func argument(position int) []byte {
	data, err := hex.DecodeString(os.Args[position])
	check(err)
	return data
}

func main() {
	var note Note
	note.SetFallbacks()
	fmt.Println(note.Stars, note.Grade, uint32(NoteGradeAPlus), uint32(NoteGradeAPlain), uint32(NoteGradeAMinus))

	used, err := note.UnmarshalPrefix(append(argument(1), 0xff))
	check(err)
	text, err := json.Marshal(note)
	check(err)
	var again Note
	check(json.Unmarshal(text, &again))
	fmt.Println(used, string(text), again == note)

	note.Stars = 6
	_, err = note.MarshalBinary()
	fmt.Println(errors.Is(err, &Error{Kind: "invalid-value"}))

	var folders Folders
	check(folders.UnmarshalBinary(argument(2)))
	var last FoldersValue = folders[2]
	var children []uint64 = last.Children
	fmt.Println(folders[*last.Parent].Name, folders[children[0]].Name)

	stream := bufio.NewReader(bytes.NewReader(argument(3)))
	for {
		var frame VariantVectorFrame
		if err := frame.UnmarshalFrom(stream); err == io.EOF {
			return
		}
		var event Event
		if frame.Kind == 0 {
			check(event.UnmarshalBinary(frame.Payload))
			fmt.Println("item", event.Other.Count)
		} else {
			fmt.Println("frame", frame.Kind)
		}
	}
}
