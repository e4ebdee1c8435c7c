// Serves the shop: go run ./server 127.0.0.1:8000
package main

import (
	"log"
	"net/http"
	"os"
	"time"

	"example/shop"
)

//go:generate variantvector generate go ../../shop/shop.ts --service --package shop -o ../shop/shop.go

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: server ADDRESS")
	}
	http.Handle("/api/", &shop.ShopHandler{Prefix: "/api/", Server: newStore()})
	server := &http.Server{Addr: os.Args[1], ReadHeaderTimeout: 10 * time.Second}
	log.Fatal(server.ListenAndServe())
}
