package intake

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"rondo/resources/problem"
)

// maxNamed is how many headers an error lists.
const maxNamed = 100

// checkHeaders refuses a file that lacks a column, or has one whose meaning would be lost. It names all of them at once.
func (f *File) checkHeaders() error {
	if err := f.checkMapped(); err != nil {
		return err
	}
	f.readUnits()
	var causes, unread []string
	for _, h := range f.seen {
		if h.Means == "" && !h.mapped && !h.Skipped && strings.TrimSpace(h.Name) != "" {
			unread = append(unread, h.Name)
		}
	}
	slices.Sort(unread)
	if cause := f.checkNeeds(unread[:min(len(unread), maxNamed)]); cause != "" {
		causes = append(causes, cause)
	}
	for _, h := range f.seen {
		if h.Doubt != "" && !h.Missing && len(causes) < maxNamed {
			causes = append(causes, fmt.Sprintf("the column %q %s", problem.Clip(h.Name), h.Doubt))
		}
	}
	if len(causes) > 0 && f.resembles != nil {
		causes = append(causes, fmt.Sprintf("the file looks like %s; to have it read as that, remove the map, or give --from %s", f.resembles.Name, f.resembles.System))
	}
	if len(causes) > 0 {
		return errors.New(strings.Join(causes, "\n"))
	}
	for _, name := range unread {
		f.Notes = append(f.Notes, fmt.Sprintf("The column %q was left out. If it is one of Rondo's, name it with --map.", problem.Clip(name)))
	}
	return nil
}

// checkMapped refuses a map with a header that the file lacks, unless that does without a column which the layout needs.
func (f *File) checkMapped() error {
	has := map[string]bool{}
	for name := range f.byName {
		has[fold(name)] = true
	}
	for _, name := range slices.Sorted(maps.Keys(f.options.Map)) {
		if !has[fold(name)] && !f.options.LooseMap && (f.theirs[fold(name)] == "" || f.renamed[fold(name)] != "") {
			return fmt.Errorf("the map names %q, which is not a header of the file", problem.Clip(name))
		}
	}
	return nil
}

// checkNeeds says what the file lacks, or returns "".
func (f *File) checkNeeds(unread []string) string {
	if f.Layout == nil {
		missing := slices.DeleteFunc(slices.Clone(Required), f.Has)
		if len(missing) == 0 {
			return ""
		}
		return fmt.Sprintf(`the file has no column for %s; add it, or name it with --map "Their Column=%s" (its other headers are %q)`, strings.Join(missing, ", "), missing[0], unread)
	}
	var missing []string
	for _, need := range f.Layout.Needs {
		if slices.ContainsFunc(f.seen, func(h *Header) bool { return h.theirs == need || h.mapped && fold(h.Name) == fold(need) }) {
			continue
		}
		h := &Header{Name: need, Missing: true}
		if column, mapped := f.renamed[fold(need)]; !mapped || column != "" {
			h.Doubt, missing = "is missing", append(missing, need)
		}
		f.seen = append(f.seen, h)
	}
	if len(missing) == 0 {
		return ""
	}
	return fmt.Sprintf(`the file was read as %s, and lacks columns that decide what is charged: %s; export it again with them. `+
		`If one has another name, say so with --map "Their Column=%s". To do without it, give --map "%[3]s=". If the file is in no such layout, give --from rondo`,
		f.Layout.Name, strings.Join(missing, ", "), missing[0])
}

// readUnits takes the time zone, the currency or the minor unit that the header of a column names.
func (f *File) readUnits() {
	for place, column := range everyColumn {
		h := f.byName[f.called[place]]
		if isDate[place] && f.Layout != nil && f.Layout.InUTC {
			f.zones[column] = time.UTC
		}
		if h == nil || h.Name == "" {
			continue
		}
		switch {
		case isDate[place]:
			f.readZone(h, column)
		case column == "unit_amount_cents", slices.Contains(amountColumns, column):
			f.readMoneyUnit(h, column)
		}
	}
}

func (f *File) readZone(h *Header, column string) {
	switch zone, vague := zoneIn(h.Name); {
	case zone != nil:
		f.zones[column] = zone
	case vague != "" && f.options.HasZone:
		delete(f.zones, column)
	case vague != "" && h.Sample != "":
		h.Doubt = fmt.Sprintf("names the time zone %s, which could be several; say which with --time-zone, such as --time-zone America/New_York", vague)
	}
}

func (f *File) readMoneyUnit(h *Header, column string) {
	if sign := currencyIn(h.Name); sign != "" && h.Sample != "" {
		f.signs[column] = sign
	}
	if column == "unit_amount_cents" || !isInMinorUnits(h.Name) {
		return
	}
	fix := "write it in major units, under another header"
	if column == "unit_amount" {
		fix = fmt.Sprintf(`read it with --map "%s=unit_amount_cents"`, inFlag(h.Name))
	}
	h.Doubt = cmp.Or(h.Doubt, fmt.Sprintf("is in minor units, and %s is in major ones; %s", column, fix))
}
