// Package prose is the language that a merchant writes an email's subject and text in: a Go template that can read
// the listed facts, choose by them and go through a list once. It has no links, calls or variables, so it does no more work than it is long.
package prose

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"text/template"
)

// maxOutput is the most bytes that a text may come to.
const maxOutput = 32 << 10

// ErrTooLong is for a text whose lists or facts have made it longer than any email should be.
var ErrTooLong = fmt.Errorf("comes to more than %d KiB", maxOutput>>10)

// Write fills in a text. The values go by the names of Facts, and a list has the values of each member.
func Write(text string, values map[string]any) (string, error) {
	t, err := compile(text)
	if err != nil {
		return "", err
	}
	var out bounded
	err = t.Execute(&out, values)
	return out.text.String(), err
}

// Check says why a text cannot be used. It looks into every branch, so one that passes never fails for a fact.
func Check(text string) error {
	_, err := compile(text)
	return err
}

var (
	parserPrefix    = regexp.MustCompile(`^template: text:(\d+): `)
	unknownFunction = regexp.MustCompile(`function "(\w+)" not defined`)
)

func compile(text string) (*template.Template, error) {
	t, err := template.New("text").Option("missingkey=zero").Parse(text)
	if err != nil {
		why := parserPrefix.ReplaceAllString(err.Error(), "line $1: ")
		why = unknownFunction.ReplaceAllString(why, "$1 is not known; a fact starts with a dot, as in {{.Name}}")
		return nil, errors.New(strings.NewReplacer("unexpected EOF", "an {{if}} or a {{range}} has no {{end}}", "unclosed action", "a {{ has no }}").Replace(why))
	}
	if len(t.Templates()) > 1 {
		return nil, errors.New("cannot define a template")
	}
	return t, checker{text: text, facts: Facts}.list(t.Root)
}

type bounded struct{ text strings.Builder }

func (b *bounded) Write(part []byte) (int, error) {
	if b.text.Len()+len(part) > maxOutput {
		return 0, ErrTooLong
	}
	return b.text.Write(part)
}
