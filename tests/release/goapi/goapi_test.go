package goapi_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"rondo/tests/release/goapi"
)

const site = `type Site struct{ URL string; Test bool }; func (Site) Host() string { return "" }; `

// changes are packages before and after, each with the promises that it breaks. {moved} is a package for types to move to.
var changes = map[string]struct{ before, after, moved, broken string }{
	"more":          {before: site, after: `type Site struct{ URL, Name string; Test bool }; func (Site) Host() string { return "" }; func New() {}`},
	"respelled":     {before: `func F[T any](a []byte, b any) {}`, after: `func F[U interface{}](x []uint8, y interface{}) {}`},
	"aliased":       {before: site + `func F(Site) {}`, after: `import "{moved}"; type Site = moved.Site; type Another = Site; func F(moved.Site) {}`, moved: site},
	"aliased_less":  {before: site, after: `import "{moved}"; type Site = moved.Site`, moved: strings.Replace(site, "Test bool", "", 1), broken: ".Site.Test field bool"},
	"func_gone":     {before: `func F() {}`, broken: ".F func ()"},
	"func_changed":  {before: `func F(int) {}`, after: `func F(int, ...int) {}`, broken: ".F func (int)"},
	"const_changed": {before: `const C = 1`, after: `const C = 2`, broken: ".C value 1"},
	"var_changed":   {before: `var V int`, after: `var V int64`, broken: ".V var int"},
	"field_changed": {before: `type T struct{ A int }`, after: `type T struct{ A string }`, broken: ".T.A field int"},
	"field_sunk":    {before: `type T struct{ A int }`, after: `type b struct{ A int }; type T struct{ b }`, broken: ".T.A field int"},
	"field_raised":  {before: `type b struct{ A int }; type T struct{ b }`, after: `type T struct{ A int }`},
	"incomparable":  {before: `type T struct{}`, after: `type T struct{ a []int }`, broken: ".T comparable"},
	"to_pointer":    {before: `type T int; func (T) M() {}`, after: `type T int; func (*T) M() {}`, broken: ".T.M method ()"},
	"to_value":      {before: `type T int; func (*T) M() {}`, after: `type T int; func (T) M() {}`},
	"open_grown":    {before: `type I interface{ A() }`, after: `type I interface{ A(); B() }`, broken: ".I implemented-with {A}"},
	"sealed_grown":  {before: `type I interface{ a() }`, after: `type I interface{ a(); B() }`},
	"sealed_left":   {before: `type I interface{ a() }; type T int; func (*T) a() {}`, after: `type I interface{ a() }; type T int`, broken: ".T pointer-implements shop/sealed_left.I"},
	"nameless_less": {before: `type t struct{ A int }; var V t`, after: `type t struct{}; var V t`, broken: ".t.A field int"},
	"narrowed":      {before: `func F[T ~int | string]() {}`, after: `func F[T ~int]() {}`, broken: ".F func [$0 interface{~int | string}]()"},
}

func TestWhichChangesBreakAProgram(t *testing.T) {
	before, after := t.TempDir(), t.TempDir()
	write(t, before, "go.mod", "module shop\ngo 1.26")
	write(t, after, "go.mod", "module shop\ngo 1.26")
	write(t, before, "internal/gone/p.go", "package gone; func F() {}")
	write(t, before, "tests/gone/p.go", "package gone; func F() {}")
	write(t, before, "gone/p.go", "package gone")
	want := map[string]bool{"shop/gone package gone": true}
	for name, change := range changes {
		write(t, before, name+"/p.go", "package p; "+change.before)
		write(t, after, name+"/p.go", "package p; "+strings.ReplaceAll(change.after, "{moved}", "shop/"+name+"/internal/moved"))
		if change.moved != "" {
			write(t, after, name+"/internal/moved/p.go", "package moved; "+change.moved)
		}
		if change.broken != "" {
			want["shop/"+name+change.broken] = true
		}
	}

	promised, err := goapi.List(t.Context(), before)
	if err != nil {
		t.Fatal(err)
	}
	broken, err := goapi.Broken(t.Context(), after, promised)
	if err != nil {
		t.Fatal(err)
	}
	got := map[string]bool{}
	for _, line := range broken {
		got[line] = true
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("broken promises (-want +got):\n%s", diff)
	}
}

func write(t *testing.T, dir, name, content string) {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}
