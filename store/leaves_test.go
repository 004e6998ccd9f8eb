package store

import (
	"slices"
	"testing"
)

func TestLeavesGiveContainment(t *testing.T) {
	const document = `{"plan":"gold","n":2.50,"tags":["a","b"],"deep":{"on":true,"none":null}}`
	for wanted, want := range map[string]bool{
		`{"plan":"gold"}`: true, `{"n":2.5}`: true, `{"tags":["b"]}`: true, `{"deep":{"none":null}}`: true, `{"deep":{}}`: true,
		`{"plan":"Gold"}`: false, `{"n":"2.5"}`: false, `{"n":25}`: false, `{"tags":"a"}`: false, `{"on":true}`: false,
		`{"deep":{"on":"true"}}`: false, `{"deep.on":true}`: false, `{"missing":null}`: false, `{"plan":{"$ne":1}}`: false,
	} {
		has := Leaves(document)
		if got := !slices.ContainsFunc(Leaves(wanted), func(leaf string) bool { return !slices.Contains(has, leaf) }); got != want {
			t.Errorf("holds %s: got %v", wanted, got)
		}
	}
}
