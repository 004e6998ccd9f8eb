package tests

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/bojanz/currency"

	"rondo/resources/money"
)

func TestTheMedusaPluginCountsInRondosMinorUnits(t *testing.T) {
	source, err := os.ReadFile("../connectors/medusa/src/money.ts")
	must(t, err)
	byDigits := map[int32][]string{}
	for _, code := range slices.Sorted(slices.Values(currency.GetCurrencyCodes())) {
		byDigits[money.Digits(code)] = append(byDigits[money.Digits(code)], code)
	}
	delete(byDigits, 2)
	for digits, codes := range byDigits {
		mentions(t, string(source), fmt.Sprintf("%d: %q", digits, strings.Join(codes, " ")))
	}
}
