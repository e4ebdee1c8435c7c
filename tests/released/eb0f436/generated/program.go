// Uses what eb0f436 generates, with --service and --json, for description.json.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
)

var _ = [...]any{Nullable[int]{}, Entry[int, int]{}, UUID{}, VariantVectorFrame{}, &Error{}, RoleGuest}
var _ = Limits{DefaultLimits.MaxBytes, DefaultLimits.MaxElements, DefaultLimits.MaxDepth}

// Without keys, so that a new field would not build.
var _ = Problem{0, "", ""}
var _ = ClubHandler{"", nil, nil}
var _ = ClubClient{"", nil, nil}

type userKey struct{}

type club struct{}

func (club) GuardUser(r *http.Request) (context.Context, error) {
	name := r.Header.Get("Authorization")
	if name == "" {
		return nil, &ClubUnauthorizedError{}
	}
	return context.WithValue(r.Context(), userKey{}, name), nil
}

func (club) Me(ctx context.Context) (User, error) {
	ReplyHeader(ctx).Set("X-Seen", "yes")
	user := User{Name: ctx.Value(userKey{}).(string)}
	user.SetFallbacks()
	return user, nil
}

func (club) Ping(context.Context) error { return errors.New("secret") }

func (club) RingsCount(context.Context) (ClubRingsCountOutput, error) { return 2, nil }

func (club) RingsTurn(_ context.Context, ring Ring) (Ring, error) {
	if len(ring) == 1 {
		return nil, &ClubFullError{Data: ClubRingsErrorsFull(1)}
	}
	return Ring{ring[1], ring[0]}, nil
}

func (club) RingsWatch(_ context.Context, count ClubRingsWatchInput, send func(ClubRingsWatchStream) error) error {
	for ; count > 0; count-- {
		if err := send("tick"); err != nil {
			return err
		}
	}
	return nil
}

func main() {
	faults := make(chan error, 1)
	var implementation ClubServer = club{}
	server := httptest.NewServer(&ClubHandler{Prefix: "/api/", Server: implementation, OnError: func(err error) { faults <- err }})
	defer server.Close()
	ctx := context.Background()
	stranger := &ClubClient{BaseURL: server.URL + "/api/"}
	root := &ClubClient{BaseURL: stranger.BaseURL, HTTPClient: server.Client(), Header: http.Header{"Authorization": {"root"}}}

	user, _ := root.Me(ctx)
	text, _ := json.Marshal(user)
	_, err := stranger.Me(ctx)
	var unauthorized *ClubUnauthorizedError
	count, _ := stranger.RingsCount(ctx)
	fmt.Println(string(text), errors.As(err, &unauthorized), count, RoleAdmin, MediaType)

	ring, _ := root.RingsTurn(ctx, Ring{{Name: "a", Next: 1}, RingValue{"b", 0}})
	_, err = root.RingsTurn(ctx, Ring{{Name: "a"}})
	var full *ClubFullError
	fmt.Println(ring, errors.As(err, &full) && full.Data == 1)

	var problem *Problem
	errors.As(root.Ping(ctx), &problem)
	fmt.Println(problem.Status, problem.Kind, strings.Contains(problem.Detail, "secret"), strings.Contains((<-faults).Error(), "secret"))

	fmt.Println(root.RingsWatch(ctx, 2, func(item ClubRingsWatchStream) error {
		fmt.Print(item, " ")
		return nil
	}))
}
