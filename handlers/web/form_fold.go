package web

import "slices"

// folded is some inputs that a form keeps out of sight until they are asked for.
type folded struct {
	Title  string
	Open   bool
	Inputs []*input
}

// fold puts the inputs that follow, up to the next fold, behind a title. Those that are in use start in view.
func (f *form) fold(title string, inUse bool) *form {
	f.Inputs = append(f.Inputs, &input{Type: "fold", Label: title, Value: tickOf(inUse)})
	return f
}

// InView returns the inputs before the first fold.
func (f *form) InView() []*input {
	if i := slices.IndexFunc(f.Inputs, func(in *input) bool { return in.Type == "fold" }); i >= 0 {
		return f.Inputs[:i]
	}
	return f.Inputs
}

// Folds returns the rest. After a refusal, one with a bad or a changed input is open.
func (f *form) Folds() (folds []*folded) {
	for _, in := range f.Inputs[len(f.InView()):] {
		if in.Type == "fold" {
			folds = append(folds, &folded{Title: in.Label, Open: in.Value != ""})
			continue
		}
		last := folds[len(folds)-1]
		last.Inputs = append(last.Inputs, in)
		last.Open = last.Open || in.Invalid || in.Value != in.Was
	}
	return folds
}

// Uploads reports whether the form can send a file.
func (f *form) Uploads() bool {
	return slices.ContainsFunc(f.Inputs, func(in *input) bool { return in.Type == "picture" || in.Type == "file" })
}
