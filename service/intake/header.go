package intake

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"time"

	"rondo/resources/problem"
	"rondo/service/intake/layout"
	"rondo/service/sheet"
)

// Header is one column of a file, as it has been understood.
type Header struct {
	Name string
	// Sample is its first value. Headers leaves out one that may be a secret.
	Sample string
	// Means is the column that it is read as. Without one it is left out.
	Means string
	// Doubt, if set, completes a sentence that starts with the column: why the file cannot be read as it is.
	Doubt string
	// Missing is true if the layout needs the column and the file lacks it, and Skipped if the layout knows that it does not matter.
	Missing, Skipped bool

	// ours is one of Rondo's columns, and theirs one of the layout's.
	ours, theirs string
	// mapped is true if the map names it.
	mapped bool
	topic  topic
}

// isSettled reports whether more values could not change what becomes of the column.
func (h *Header) isSettled() bool { return h.Means != "" || h.mapped || h.Skipped || h.Doubt != "" }

// headers is what the names in a file mean.
type headers struct {
	options Options
	// renamed is the map, by folded header, and theirs the layout's columns.
	renamed, theirs map[string]string
	recognised      bool
	// resembles is the layout of a file that is read as Rondo's own, as its map gives all that this needs.
	resembles *layout.Layout
	seen      []*Header
	byName    map[string]*Header
	// own remembers isOwn, which every object in a JSON file asks again.
	own map[string]bool
	// bound is for the names of the last row.
	bound struct {
		names   []string
		headers []*Header
		theirs  map[string]int
	}
	// called has the header of each place. zones and signs have the time zone or the currency of each column that has its own.
	called []string
	zones  map[string]*time.Location
	signs  map[string]string
}

func newHeaders(options Options) headers {
	h := headers{
		options: options, renamed: map[string]string{}, byName: map[string]*Header{}, own: map[string]bool{},
		called: make([]string, len(everyColumn)), zones: map[string]*time.Location{}, signs: map[string]string{},
	}
	for name, column := range options.Map {
		h.renamed[fold(name)] = strings.TrimSpace(column)
	}
	return h
}

// anyLayouts has the columns of them all.
var anyLayouts = func() map[string]string {
	var all []string
	for _, l := range layout.All {
		all = append(all, l.Columns()...)
	}
	return byFold(all)
}()

func (f *File) checkOptions() error {
	if from := f.options.From; from != "" && !slices.Contains(Systems, from) {
		return fmt.Errorf("%q is not a system that Rondo reads; give one of: %s", problem.Clip(from), strings.Join(Systems, ", "))
	}
	return f.checkMap(anyLayouts)
}

func (f *File) checkMap(theirs map[string]string) error {
	for _, column := range f.renamed {
		if column != "" && ownColumns[fold(column)] == "" && theirs[fold(column)] == "" {
			return fmt.Errorf("the map names %q, which is not a column%s", problem.Clip(column), problem.Hint(column, f.Choices()))
		}
	}
	return nil
}

// Choices returns what a map can name: the columns of the file's layout, and then Rondo's.
func (f *File) Choices() []string {
	if f.Layout == nil {
		return Readable
	}
	return append(f.Layout.Columns(), slices.DeleteFunc(slices.Clone(Readable), func(column string) bool { return f.theirs[fold(column)] != "" })...)
}

var mayBeSecret = regexp.MustCompile(`(?i)passw|secret|token|card|cv[cv]|iban|account.?n|api.?key|_meta|meta_`)

// Headers returns the file's columns in its order, and then any that it lacks.
func (f *File) Headers() (all []Header) {
	for _, h := range f.seen {
		shown := *h
		if h.Skipped || mayBeSecret.MatchString(h.Name) {
			shown.Sample = ""
		}
		if strings.TrimSpace(h.Name) != "" {
			all = append(all, shown)
		}
	}
	return all
}

// nameOf returns one of Rondo's columns as the file calls it.
func (f *File) nameOf(column string) string {
	return strings.TrimSpace(cmp.Or(f.called[places[column]], column))
}

// ownColumn returns which of Rondo's columns a header is, in a file that has no other layout.
func (f *File) ownColumn(name string) string {
	if column, mapped := f.renamed[fold(name)]; mapped {
		return ownColumns[fold(column)]
	}
	return cmp.Or(ownColumns[fold(name)], ownColumns[fold(withoutUnit(name))])
}

func (f *File) isOwn(name string) bool {
	is, known := f.own[name]
	if !known {
		is = f.ownColumn(name) != ""
	}
	if !known && len(f.own) < sheet.MaxColumns {
		f.own[strings.Clone(name)] = is
	}
	return is
}

func (f *File) couldBeHeader(name string) bool {
	return f.isOwn(name) || f.renamed[fold(name)] != "" || f.options.From != ownSystem && anyLayouts[fold(name)] != ""
}

// recognise returns the layout that has the most marks among a file's headers, or nil for Rondo's own.
func (f *File) recognise(names []string) *layout.Layout {
	has, own := map[string]bool{}, map[string]bool{}
	for _, name := range names {
		has[fold(name)], has[fold(f.renamed[fold(name)])], own[f.ownColumn(name)] = true, true, true
	}
	from, least := f.options.From, 0
	if from == "" {
		least = 3
	}
	var found *layout.Layout
	for _, l := range layout.All {
		marks := len(slices.DeleteFunc(slices.Clone(l.Marks), func(mark string) bool { return !has[fold(mark)] }))
		if marks >= least && (from == "" || from == l.System) {
			found, least = l, marks+1
		}
	}
	if from == "" && !slices.ContainsFunc(Required, func(column string) bool { return !own[column] }) {
		f.resembles = found
		return nil
	}
	return found
}

func (f *File) use(l *layout.Layout) error {
	f.Layout, f.recognised = l, true
	if l != nil {
		f.theirs = byFold(l.Columns())
	}
	return f.checkMap(f.theirs)
}

// bind works out what the names of a row mean, unless they are those of the row before.
func (f *File) bind(names []string) error {
	if f.bound.names != nil && slices.Equal(names, f.bound.names) {
		return nil
	}
	var err error
	if !f.recognised {
		err = f.use(f.recognise(names))
	}
	f.bound.names, f.bound.headers, f.bound.theirs = names, nil, map[string]int{}
	taken := map[[2]string]string{}
	for i, name := range names {
		h := f.header(name, names)
		f.bound.headers = append(f.bound.headers, h)
		if h.theirs != "" {
			f.bound.theirs[h.theirs] = i
		}
		for _, meaning := range [][2]string{{"ours", h.ours}, {"theirs", h.theirs}} {
			if other, twice := taken[meaning]; twice && meaning[1] != "" {
				err = cmp.Or(err, fmt.Errorf(`the columns %q and %q both mean %s; remove one, or leave it out with --map "%s="`, other, name, meaning[1], inFlag(other)))
			}
			taken[meaning] = name
		}
	}
	if len(f.seen) > sheet.MaxColumns {
		return fmt.Errorf("the file has more than the limit of %d columns", sheet.MaxColumns)
	}
	return err
}

// header returns what a name means, among the others of its row.
func (f *File) header(name string, others []string) *Header {
	if h := f.byName[name]; h != nil {
		return h
	}
	name = strings.Clone(name) // It may be a part of its whole row.
	h := &Header{Name: name, theirs: f.theirs[fold(name)], topic: topicOf(name)}
	column, mapped := f.renamed[fold(name)]
	switch {
	case mapped && (column == "" || f.theirs[fold(column)] != ""):
		h.theirs = f.theirs[fold(column)]
	case mapped:
		h.ours = ownColumns[fold(column)]
	case h.theirs != "":
	case f.skips(name, false):
		h.Skipped = true
	case fold(name) == "currency" && !slices.ContainsFunc(others, func(other string) bool { return f.ownColumn(other) == "currency_code" }):
		h.ours = "currency_code"
	default:
		h.ours = f.ownColumn(name)
		h.Skipped = h.ours == "" && f.skips(name, true)
	}
	h.mapped, h.Means = mapped, cmp.Or(h.ours, h.theirs)
	f.byName[name], f.seen = h, append(f.seen, h)
	if h.ours != "" {
		f.called[places[h.ours]] = name
	}
	if h.theirs != "" {
		for ours, theirs := range f.Layout.Copies {
			if theirs == h.theirs {
				f.called[places[ours]] = cmp.Or(f.called[places[ours]], name)
			}
		}
	}
	return h
}

// skips reports whether the layout skips a header by its name, or else by a pattern.
func (f *File) skips(name string, byPattern bool) bool {
	if f.Layout == nil {
		return false
	}
	return slices.ContainsFunc(f.Layout.Skips, func(skip string) bool {
		switch {
		case !byPattern:
			return fold(name) == fold(skip)
		case strings.HasPrefix(skip, "*"):
			return strings.HasSuffix(fold(name), fold(skip))
		}
		return strings.HasSuffix(skip, "*") && strings.HasPrefix(fold(name), fold(skip))
	})
}

// guessHeaders takes the first row that has two texts for the header, so that a file with no known name can be mapped.
func (f *File) guessHeaders(content io.ReaderAt, size int64) {
	_ = sheet.Reader{ // The error that led here is the one to tell.
		Knows: func(string) bool { return true }, Note: func(string) {}, Keep: f.keep,
		Each: func(row sheet.Row) error {
			for i, name := range row.Names {
				f.header(name, row.Names).Sample = problem.Clip(at(row.Cells, i))
			}
			return errors.New("one row is enough")
		},
	}.Read(content, size)
}
