package sheet

import (
	"cmp"
	"errors"
	"fmt"
	"path"
	"regexp"
	"strconv"
	"strings"

	"rondo/resources/problem"
)

const (
	maxSharedBytes = 48 << 20
	// maxName is the bytes of the name of a column, a part or a tag.
	maxName = 1000
)

// workbook is what the sheets of a file share.
type workbook struct {
	*archive
	sheets   []worksheet
	from1904 bool
	formats  *formats
	shared   sharedTexts
	// written is the bytes of all cells so far. A shared text counts each time.
	written int
}

type worksheet struct{ name, path string }

// link is one of the parts that a part refers to.
type link struct{ kind, path string }

// links returns the parts that a part refers to, by their ids.
func (a *archive) links(from string) (map[string]link, error) {
	folder, name := path.Split(from)
	links := map[string]link{}
	err := a.walk(folder+"_rels/"+name+".rels", func(e element) error {
		id, kind, target := e.attribute("Id"), e.attribute("Type"), strings.ReplaceAll(e.attribute("Target"), `\`, "/")
		if !e.opens || e.name != "Relationship" || len(id)+len(kind)+len(target) > maxName {
			return nil
		}
		if len(links) == maxParts {
			return errManyParts
		}
		if !strings.HasPrefix(target, "/") {
			target = path.Join(folder, target)
		}
		links[id] = link{path.Base(kind), target}
		return nil
	})
	return links, err
}

func pathOf(links map[string]link, kind, usual string) string {
	var found string
	for _, l := range links {
		if l.kind == kind {
			found = max(found, l.path)
		}
	}
	return cmp.Or(found, usual)
}

func openWorkbook(a *archive, keep func(bytes int) error) (*workbook, error) {
	top, err := a.links("")
	if err != nil {
		return nil, err
	}
	main := pathOf(top, "officeDocument", "xl/workbook.xml")
	links, err := a.links(main)
	if err != nil {
		return nil, err
	}
	b := &workbook{archive: a}
	if err := b.readSheetList(main, links); err != nil {
		return nil, err
	}
	b.formats, err = readFormats(a, pathOf(links, "styles", "xl/styles.xml"), b.from1904)
	if err != nil {
		return nil, err
	}
	return b, b.shared.read(a, pathOf(links, "sharedStrings", "xl/sharedStrings.xml"), keep)
}

func (b *workbook) readSheetList(main string, links map[string]link) error {
	err := b.walk(main, func(e element) error {
		switch {
		case !e.opens:
		case e.name == "workbookPr" && e.parent == "workbook":
			b.from1904, _ = strconv.ParseBool(e.attribute("date1904")) // Anything else is false.
		case e.name == "sheet" && len(b.sheets) == maxParts:
			return errManyParts
		case e.name == "sheet":
			b.sheets = append(b.sheets, worksheet{problem.Clip(e.attribute("name")), links[e.attribute("id")].path})
		}
		return nil
	})
	if err == nil && len(b.sheets) == 0 {
		return errors.New("it has no sheet")
	}
	return err
}

// sharedTexts are the texts that cells refer to by number, end to end.
type sharedTexts struct {
	all  strings.Builder
	ends []int32
}

func (s *sharedTexts) read(a *archive, path string, keep func(bytes int) error) error {
	var text []byte
	return a.walk(path, func(e element) error {
		if isCellText(e) {
			text = append(text, e.text...)
		}
		if len(text) > MaxCellBytes {
			return fmt.Errorf("it %w", errLongCell)
		}
		if !e.shuts || e.name != "si" {
			return nil
		}
		const bytesOfEnd = 4
		if s.all.Len()+len(text)+bytesOfEnd*len(s.ends) > maxSharedBytes {
			return fmt.Errorf("its different texts come to more than the limit of %d MiB", maxSharedBytes>>20)
		}
		added, _ := s.all.WriteString(unescape(string(text))) // A Builder cannot fail.
		s.ends = append(s.ends, int32(s.all.Len()))           //nolint:gosec // It is within maxSharedBytes.
		text = text[:0]
		return keep(added + bytesOfEnd)
	})
}

func (s *sharedTexts) at(number string) (string, error) {
	i, err := strconv.Atoi(strings.TrimSpace(number))
	switch {
	case number == "":
		return "", nil
	case err != nil || i < 0 || i >= len(s.ends):
		return "", errors.New("refers to a text that the workbook does not have")
	case i == 0:
		return s.all.String()[:s.ends[0]], nil
	}
	return s.all.String()[s.ends[i-1]:s.ends[i]], nil
}

// isCellText leaves out the hints on how to pronounce a text.
func isCellText(e element) bool { return e.text != nil && e.name == "t" && e.parent != "rPh" }

var escaped = regexp.MustCompile(`_x[[:xdigit:]]{4}_`)

// unescape reads the characters that XML cannot hold, which a workbook writes as _x000D_.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escaped.ReplaceAllStringFunc(text, func(code string) string {
		r, _ := strconv.ParseUint(code[2:6], 16, 16) // The pattern allows only these digits.
		return string(rune(r))
	})
}
