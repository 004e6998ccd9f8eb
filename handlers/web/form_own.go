package web

import (
	"errors"
	"slices"
	"strconv"

	"rondo/resources/money"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service"
)

// own adds an input that is no field of the form's record. The form reads it in a step of its own.
func (f *form) own(in *input) *form {
	in.worded = true
	return f.add(in)
}

// asks adds the input of a field, in the page's own words.
func (f *form) asks(name, label, hint string) *form { return f.ask(name).labelled(label, hint) }

// choice is an option with its line of help.
type choice struct{ value, label, help string }

func radiosOf(name, label, value string, choices ...choice) *input {
	in := &input{Name: name, Label: label, Type: "radios", Value: value, Help: map[string]string{}}
	for _, c := range choices {
		in.Options, in.Help[c.value] = append(in.Options, option{c.value, c.label}), c.help
	}
	return in
}

// picks is pick with the words written out beside each value.
func (f *form) picks(name, label string, choices ...choice) *form {
	radios := radiosOf(name, label, "", choices...)
	return f.pick(name, radios.Options, radios.Help).labelled(label, "")
}

func (f *form) inputNamed(name string) *input {
	if i := slices.IndexFunc(f.Inputs, func(in *input) bool { return in.Name == name }); i >= 0 {
		return f.Inputs[i]
	}
	return nil
}

// typed returns what was posted in an input, or "" if the form has no such input.
func (f *form) typed(name string) string {
	if in := f.inputNamed(name); in != nil {
		return in.posted(f.Visit.PostForm)
	}
	return ""
}

// touched reports whether the visitor has changed any of some inputs. On a new record each counts as changed.
func (f *form) touched(names ...string) bool {
	return slices.ContainsFunc(f.Inputs, func(in *input) bool {
		return slices.Contains(names, in.Name) && (f.record.Head().ID == "" || in.changed(f.Visit.PostForm))
	})
}

// draft is the edit of a post, while a form's own steps complete it.
type draft struct {
	service.Edit
	form *form
}

// step has the form complete its edit before saving it. The step that is added last runs first.
func (f *form) step(complete func(*draft)) *form {
	save := f.do
	f.do = func(edit service.Edit) (schema.Record, error) {
		d := &draft{edit, f}
		complete(d)
		return save(d.Edit)
	}
	return f
}

// stopOnProblems refuses an edit that could not be read, before the record's own rules find fault with what is missing from it. Call it before any step.
func (f *form) stopOnProblems() *form {
	save := f.do
	f.do = func(edit service.Edit) (schema.Record, error) {
		if len(edit.Problems) > 0 {
			return nil, edit.Problems
		}
		return save(edit)
	}
	return f
}

// put sets a field. An empty text, or a nil number, clears it.
func (d *draft) put(name string, value any) {
	if number, ok := value.(*int64); ok && number != nil {
		value = *number
	} else if ok || value == "" {
		value = nil
	}
	d.Values[d.Kind.Field(name)] = value
}

func (d *draft) refuse(name, format string, args ...any) {
	d.Problems.Add(problem.Invalid(name, format, args...))
}

// number reads an input. It is nil for one that is empty, or that it has refused.
func (d *draft) number(name string, parse func(string) (int64, error)) *int64 {
	text := d.form.typed(name)
	if text == "" {
		return nil
	}
	n, err := parse(text)
	if err != nil {
		d.refuse(name, "%v", err)
		return nil
	}
	return &n
}

// amountIn returns what reads an amount of 0 or more.
func amountIn(currency string) func(string) (int64, error) {
	return func(text string) (int64, error) {
		amount, err := money.ParsePlain(text, currency)
		switch {
		case amount < 0:
			return 0, errors.New("cannot be less than zero")
		case amount > money.Max:
			return 0, errors.New("is too large")
		}
		return amount, err
	}
}

// wholeFrom returns what reads a whole number.
func wholeFrom(least, most int64) func(string) (int64, error) {
	return func(text string) (int64, error) {
		n, err := strconv.ParseInt(text, 10, 64)
		if err != nil || n < least || n > most {
			return 0, errors.New("must be a whole number from " + count(least) + " to " + count(most))
		}
		return n, nil
	}
}

// amountInput is one for an amount, which may be nil. Its label names the currency, if that is known.
func amountInput(name, label, hint string, amount *int64, currency string) *input {
	in := &input{Name: name, Label: label, Hint: hint, Type: "text", Mode: "decimal"}
	if currency != "" {
		in.Label += " (" + currency + ")"
	}
	if amount != nil {
		in.Value = money.Plain(*amount, currency)
	}
	return in
}

func digitsOf(n *int64) string {
	if n == nil {
		return ""
	}
	return strconv.FormatInt(*n, 10)
}

// unlessZero returns nil for 0, which an input then shows as empty.
func unlessZero(n int64) *int64 {
	if n == 0 {
		return nil
	}
	return &n
}

func tickOf(on bool) string {
	if on {
		return "true"
	}
	return ""
}

// editWith returns the edit of a record that sets some fields. One with no id is created.
func editWith(record schema.Record, values map[string]any) service.Edit {
	d := draft{Edit: service.Edit{Kind: record.Kind(), ID: record.Head().ID, Values: map[*schema.Field]any{}}}
	for name, value := range values {
		d.put(name, value)
	}
	return d.Edit
}

// along has the form save more edits in the same commit, after its own. Call it before any step.
func (f *form) along(more func() []service.Edit) *form {
	f.do = func(edit service.Edit) (schema.Record, error) {
		return f.Visit.site.Service.SaveAll(f.Visit.Context(), f.Visit.who, append([]service.Edit{edit}, more()...)...)
	}
	return f
}
