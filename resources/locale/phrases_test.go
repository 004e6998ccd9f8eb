package locale

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

func TestEveryPhraseIsInEveryLanguage(t *testing.T) {
	said, homes := phrasesInSource(t), map[Phrase]string{}
	for file, part := range builtInParts() {
		for phrase, wordings := range part {
			if other := homes[phrase]; other != "" {
				t.Errorf("%q is in both %s and %s", phrase, other, file)
			}
			homes[phrase] = file
			if said[phrase] == "" {
				t.Errorf("%s: nothing says %q", file, phrase)
			}
			for _, code := range builtInCodes {
				if code == "en" && wordings[code] == nil {
					continue
				}
				if err := wordings[code].check(phrase); err != nil {
					t.Errorf("%s: %q in %s %v", file, phrase, code, err)
				}
			}
		}
	}
	for phrase, place := range said {
		if homes[phrase] == "" {
			t.Errorf("%s: %q has no translations", place, phrase)
		}
	}
}

// inTemplate finds {{say "…"}} and {{plural .N "…"}}.
var inTemplate = regexp.MustCompile(`[{( -](?:say|plural (?:[^\s"(]+|\([^)]*\))) ("(?:[^"\\]|\\.)*")`)

// phrasesInSource returns each phrase with a file that says it.
func phrasesInSource(t *testing.T) map[Phrase]string {
	said := map[Phrase]string{}
	for _, root := range []string{"resources", "service", "handlers", "gateways"} {
		err := filepath.WalkDir(filepath.Join("../..", root), func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() || strings.HasSuffix(path, "_test.go") {
				return err
			}
			source, err := os.ReadFile(path)
			var quoted []string
			switch filepath.Ext(path) {
			case ".go":
				quoted = phrasesInGo(t, source)
			case ".html", ".txt":
				for _, match := range inTemplate.FindAllSubmatch(source, -1) {
					quoted = append(quoted, string(match[1]))
				}
			}
			for _, text := range quoted {
				phrase, _ := strconv.Unquote(text)
				said[Phrase(phrase)] = strings.TrimPrefix(path, "../../")
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	delete(said, "")
	return said
}

// phrasesInGo finds the texts that are given to Say or Plural, converted to Phrase, or listed in a slice or a map of them.
func phrasesInGo(t *testing.T, source []byte) (quoted []string) {
	file, err := parser.ParseFile(token.NewFileSet(), "", source, parser.SkipObjectResolution)
	if err != nil {
		t.Fatal(err)
	}
	take := func(e ast.Expr) {
		if pair, ok := e.(*ast.KeyValueExpr); ok {
			e = pair.Value
		}
		if text, ok := e.(*ast.BasicLit); ok && text.Kind == token.STRING {
			quoted = append(quoted, text.Value)
		}
	}
	ast.Inspect(file, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.CallExpr:
			if at, says := map[string]int{"Say": 0, "say": 0, "refusal": 0, "Phrase": 0, "Plural": 1}[lastName(n.Fun)]; says && at < len(n.Args) {
				take(n.Args[at])
			}
		case *ast.CompositeLit:
			if lastName(n.Type) == "Phrase" {
				for _, element := range n.Elts {
					take(element)
				}
			}
		}
		return true
	})
	return quoted
}

// lastName returns the name of a function, or that of the elements of a slice or a map.
func lastName(e ast.Expr) string {
	switch n := e.(type) {
	case *ast.Ident:
		return n.Name
	case *ast.SelectorExpr:
		return n.Sel.Name
	case *ast.ArrayType:
		return lastName(n.Elt)
	case *ast.MapType:
		return lastName(n.Value)
	}
	return ""
}
