// Calls the shop, whether its server is in TypeScript or in Go: go run ./client http://127.0.0.1:8000/api/
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"net/http"
	"os"

	"example/shop"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: client URL")
	}
	if err := buyTea(context.Background(), &shop.ShopClient{BaseURL: os.Args[1]}); err != nil {
		log.Fatal(err)
	}
}

func buyTea(ctx context.Context, api *shop.ShopClient) error {
	session, err := api.SignIn(ctx, shop.Credentials{Name: "gopher", Password: "tea"})
	if err != nil {
		return err
	}
	api.Header = http.Header{"Authorization": {"Bearer " + session.Token}}

	var outOfStock *shop.ShopOutOfStockError
	if _, err := api.PlaceOrder(ctx, shop.Order{Product: 3, Quantity: 1}); errors.As(err, &outOfStock) {
		fmt.Println("only", outOfStock.Data.Left, "left")
	} else if err != nil {
		return err
	}

	receipt, err := api.PlaceOrder(ctx, shop.Order{Product: 1, Quantity: 2})
	if err != nil {
		return err
	}
	fmt.Println("paid", receipt.TotalCents, "cents")

	order := shop.OrderID{ID: receipt.ID}
	if err := api.WatchOrder(ctx, order, printStage); err != nil {
		return err
	}
	return api.CancelOrder(ctx, order)
}

func printStage(event shop.OrderEvent) error {
	fmt.Println(event.Stage)
	return nil
}
