// Rondo is a self-hosted service for recurring orders.
package main

import (
	"os"
	_ "time/tzdata"

	"rondo/cli"
)

func main() { os.Exit(cli.Run(os.Args[1:], os.Stdout, os.Stderr)) }
