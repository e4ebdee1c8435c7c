package main

import (
	"context"
	"crypto/rand"
	"net/http"
	"strings"
	"sync"
	"time"

	"example/shop"
)

// store is a shop.ShopServer. Its slice and maps stand in for a database.
type store struct {
	sync.Mutex
	products []shop.Product // Each has its position plus one as its id.
	orders   map[shop.UUID]order
	sessions map[string]string
	banned   map[string]bool
}

type order struct {
	shop.Order
	user any
}

type userKey struct{}

func newStore() *store {
	return &store{
		products: []shop.Product{
			{ID: 1, Name: "Green tea", Cents: 450, Stock: 40},
			{ID: 2, Name: "Oolong", Cents: 680, Stock: 12},
			{ID: 3, Name: "Teapot", Cents: 2900},
			{ID: 4, Name: "Cup", Cents: 750, Stock: 8},
		},
		orders:   map[shop.UUID]order{},
		sessions: map[string]string{},
		banned:   map[string]bool{},
	}
}

func randomID() (id shop.UUID) {
	if _, err := rand.Read(id[:]); err != nil {
		panic(err)
	}
	return id
}

func (s *store) product(id uint64) (*shop.Product, error) {
	if id < 1 || id > uint64(len(s.products)) {
		return nil, &shop.ShopNotFoundError{}
	}
	return &s.products[id-1], nil
}

func (s *store) GuardUser(r *http.Request) (context.Context, error) {
	s.Lock()
	defer s.Unlock()
	user, ok := s.sessions[strings.TrimPrefix(r.Header.Get("Authorization"), "Bearer ")]
	if !ok || s.banned[user] {
		return nil, &shop.ShopUnauthorizedError{}
	}
	return context.WithValue(r.Context(), userKey{}, user), nil
}

func (s *store) GuardAdmin(r *http.Request) (context.Context, error) {
	ctx, err := s.GuardUser(r)
	if err != nil || ctx.Value(userKey{}) != "owner" {
		return nil, &shop.ShopForbiddenError{}
	}
	return ctx, nil
}

func (s *store) SignIn(_ context.Context, input shop.Credentials) (shop.Session, error) {
	s.Lock()
	defer s.Unlock()
	if input.Password != "tea" || s.banned[input.Name] {
		return shop.Session{}, &shop.ShopUnauthorizedError{}
	}
	token := randomID().String()
	s.sessions[token] = input.Name
	return shop.Session{Token: token}, nil
}

func (s *store) ListProducts(_ context.Context, paging shop.Paging) (page shop.ProductPage, _ error) {
	s.Lock()
	defer s.Unlock()
	for _, product := range s.products {
		if uint64(len(page.Products)) == *paging.Limit {
			page.Next = &page.Products[*paging.Limit-1].ID
		} else if product.ID > *paging.After {
			page.Products = append(page.Products, product)
		}
	}
	return page, nil
}

func (s *store) GetProduct(ctx context.Context, input shop.ProductID) (shop.Product, error) {
	s.Lock()
	defer s.Unlock()
	product, err := s.product(input.ID)
	if err != nil {
		return shop.Product{}, err
	}
	// The same for everybody, so a CDN may keep it.
	shop.ReplyHeader(ctx).Set("Cache-Control", "public, max-age=60")
	return *product, nil
}

func (s *store) PlaceOrder(ctx context.Context, input shop.Order) (shop.Receipt, error) {
	s.Lock()
	defer s.Unlock()
	product, err := s.product(input.Product)
	if err != nil {
		return shop.Receipt{}, err
	}
	if product.Stock < input.Quantity {
		return shop.Receipt{}, &shop.ShopOutOfStockError{Data: shop.Stock{Left: product.Stock}}
	}
	product.Stock -= input.Quantity
	id := randomID()
	s.orders[id] = order{input, ctx.Value(userKey{})}
	return shop.Receipt{ID: id, TotalCents: product.Cents * input.Quantity, Placed: time.Now()}, nil
}

func (s *store) CancelOrder(ctx context.Context, input shop.OrderID) error {
	s.Lock()
	defer s.Unlock()
	if order := s.orders[input.ID]; order.user == ctx.Value(userKey{}) {
		delete(s.orders, input.ID)
		s.products[order.Product-1].Stock += order.Quantity
	}
	return nil
}

func (s *store) WatchOrder(ctx context.Context, input shop.OrderID, send func(shop.OrderEvent) error) error {
	for stage := shop.OrderEventStagePacked; stage <= shop.OrderEventStageDelivered; stage++ {
		s.Lock()
		owner := s.orders[input.ID].user
		s.Unlock()
		if owner != ctx.Value(userKey{}) {
			return &shop.ShopNotFoundError{}
		}
		if err := send(shop.OrderEvent{Stage: stage, At: time.Now()}); err != nil {
			return err
		}
		time.Sleep(300 * time.Millisecond)
	}
	return nil
}

func (s *store) AdminChangeProduct(_ context.Context, input shop.ProductChange) (shop.Product, error) {
	s.Lock()
	defer s.Unlock()
	product, err := s.product(input.ID)
	if err != nil {
		return shop.Product{}, err
	}
	patch := input.Patch
	set(&product.Name, patch.Name)
	set(&product.Cents, patch.Cents)
	set(&product.Stock, patch.Stock)
	if patch.Note != nil && patch.Note.Valid {
		product.Note = &patch.Note.Value
	} else if patch.Note != nil {
		product.Note = nil
	}
	return *product, nil
}

func set[T any](field, change *T) {
	if change != nil {
		*field = *change
	}
}

func (s *store) AdminBan(_ context.Context, input shop.UserName) error {
	s.Lock()
	defer s.Unlock()
	s.banned[input.Name] = true
	return nil
}
