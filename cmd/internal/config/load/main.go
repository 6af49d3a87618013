// Command load reads a configuration file as tsuji does, without building its source, and prints
// where it listens, stores and finds its model, as JSON. The acceptance tests give it the docs' samples.
package main

import (
	"encoding/json"
	"log"
	"os"

	"tsuji/cmd/internal/config"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: load FILE")
	}
	c, err := config.Load(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	places := map[string]string{"listen": c.Listen, "data": c.Data, "model": c.Monitor.Model}
	if err := json.NewEncoder(os.Stdout).Encode(places); err != nil {
		log.Fatal(err)
	}
}
