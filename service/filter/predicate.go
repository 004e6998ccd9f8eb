package filter

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strings"

	"rondo/resources/schema"
	"rondo/store"
)

// test is a predicate applied to one field. It knows if it holds for null,
// since a missing related record counts as null too.
type test struct {
	cond      store.Cond
	takesNull bool
}

type predicate func(f *schema.Field, text string) (test, error)

// comparisons take one value, and each has an _any and an _all form that takes a list.
var comparisons = map[string]predicate{
	"eq": equal(false, false), "not_eq": equal(true, false),
	"lt": compare(store.Less), "lteq": compare(store.AtMost), "gt": compare(store.Greater), "gteq": compare(store.AtLeast),
	"matches": match(wildcards, false, false), "does_not_match": match(wildcards, false, true),
	"start": match(prefix, false, false), "not_start": match(prefix, false, true),
	"end": match(suffix, false, false), "not_end": match(suffix, false, true),
	"cont": match(infix, false, false), "not_cont": match(infix, false, true),
	"i_cont": match(infix, true, false), "not_i_cont": match(infix, true, true),
}

var predicates = func() map[string]predicate {
	all := map[string]predicate{
		"eq_or_null": orNull(equal(false, false)), "not_eq_or_null": orNull(equal(true, false)),
		"in": equal(false, true), "not_in": equal(true, true),
		"in_or_null": orNull(equal(false, true)), "not_in_or_null": orNull(equal(true, true)),
		"null": null(true), "blank": null(true), "not_null": null(false), "present": null(false),
		"true": is(true), "false": is(false), "jcont": holds,
	}
	for name, p := range comparisons {
		all[name], all[name+"_any"], all[name+"_all"] = p, each[store.Or](p), each[store.And](p)
	}
	return all
}()

// Predicates lists every predicate, longest first, which is the order to try them as the end of a name.
var Predicates = slices.SortedFunc(maps.Keys(predicates), func(a, b string) int {
	return cmp.Or(cmp.Compare(len(b), len(a)), cmp.Compare(a, b))
})

var errJSON = errors.New("holds JSON, so it takes only jcont, null, not_null, present and blank")

func equal(not, list bool) predicate {
	return func(f *schema.Field, text string) (test, error) {
		if f.Type == schema.JSON {
			return test{}, errJSON
		}
		texts := []string{text}
		if list {
			texts = strings.FieldsFunc(text, func(r rune) bool { return r == ',' })
		}
		in := store.In{Field: f.Name, Not: not}
		for _, one := range texts {
			value, err := parse(f, one)
			if err != nil {
				return test{}, err
			}
			in.Values = append(in.Values, value)
		}
		return test{cond: in}, nil
	}
}

func compare(op store.Op) predicate {
	return func(f *schema.Field, text string) (test, error) {
		if f.Type == schema.JSON {
			return test{}, errJSON
		}
		value, err := parse(f, text)
		return test{cond: store.Compare{Field: f.Name, Op: op, Value: value}}, err
	}
}

// parse reads a space in a time as the plus sign that a URL made of it.
func parse(f *schema.Field, text string) (any, error) {
	if f.Type == schema.Time {
		text = strings.Replace(text, " ", "+", 1)
	}
	return f.Parse(text)
}

func wildcards(text string) []string { return strings.Split(text, "%") }
func prefix(text string) []string    { return []string{text, ""} }
func suffix(text string) []string    { return []string{"", text} }
func infix(text string) []string     { return []string{"", text, ""} }

func match(parts func(string) []string, fold, not bool) predicate {
	return func(f *schema.Field, text string) (test, error) {
		if f.Type != schema.String {
			return test{}, errors.New("is not text, so it cannot be matched")
		}
		if len(text) > maxPattern {
			return test{}, errors.New("can be matched against at most 1000 bytes")
		}
		_, err := f.Parse(text)
		return test{cond: store.Match{Field: f.Name, Parts: parts(f.Case(text)), Fold: fold, Not: not}}, err
	}
}

func null(wanted bool) predicate {
	return func(f *schema.Field, text string) (test, error) {
		yes, err := schema.ParseBool(text)
		return test{cond: store.Null{Field: f.Name, Not: yes != wanted}, takesNull: yes == wanted}, err
	}
}

func is(wanted bool) predicate {
	return func(f *schema.Field, text string) (test, error) {
		if f.Type != schema.Bool {
			return test{}, errors.New("is not a boolean")
		}
		yes, err := schema.ParseBool(text)
		return test{cond: store.Eq(f.Name, yes == wanted)}, err
	}
}

func holds(f *schema.Field, text string) (test, error) {
	if f.Type != schema.JSON {
		return test{}, errors.New("does not hold JSON")
	}
	if _, err := f.Parse(text); err != nil {
		return test{}, err
	}
	if f.Name == "metadata" && strings.Join(strings.Fields(text), "") == "{}" {
		return test{cond: store.And{}}, nil // Empty metadata is stored as null.
	}
	return test{cond: store.Holds{Field: f.Name, Leaves: store.Leaves(text)}}, nil
}

func orNull(p predicate) predicate {
	return func(f *schema.Field, text string) (test, error) {
		t, err := p(f, text)
		return test{cond: store.Or{t.cond, store.Null{Field: f.Name}}, takesNull: true}, err
	}
}

func each[Join interface {
	~[]store.Cond
	store.Cond
}](p predicate) predicate {
	return func(f *schema.Field, text string) (test, error) {
		texts := strings.Split(text, ",")
		if len(texts) > maxAlternatives {
			return test{}, errors.New("takes at most 100 values with _any or _all")
		}
		var joined Join
		for _, one := range texts {
			t, err := p(f, one)
			if err != nil {
				return test{}, err
			}
			joined = append(joined, t.cond)
		}
		return test{cond: joined}, nil
	}
}
