package sheet

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/net/html/charset"

	"rondo/resources/problem"
)

const (
	maxParts = 2000
	// maxDirectory is the bytes of the list of parts.
	maxDirectory = 1 << 20
	maxNesting   = 64
	// A workbook may unpack to maxRatio times its size, or to minUnpacked. Real ones come to a third of that at most.
	maxRatio    = 100
	minUnpacked = 16 << 20
)

var errManyParts = fmt.Errorf("it has more than the limit of %d parts", maxParts)

// archive is the parts of a workbook. Only those that are asked for are unpacked, and none is ever in memory whole.
type archive struct {
	parts             map[string]*zip.File
	unpacked, allowed uint64
}

// directoryLimiter keeps package zip from reading a list of parts that has no end.
type directoryLimiter struct {
	io.ReaderAt
	read   int
	lifted bool
}

func (l *directoryLimiter) ReadAt(p []byte, offset int64) (int, error) {
	l.read += len(p)
	if !l.lifted && l.read > maxDirectory {
		return 0, errManyParts
	}
	return l.ReaderAt.ReadAt(p, offset)
}

func openArchive(file io.ReaderAt, size int64) (*archive, error) {
	limiter := &directoryLimiter{ReaderAt: file}
	zipped, err := zip.NewReader(limiter, size)
	if err != nil {
		return nil, err
	}
	if len(zipped.File) > maxParts {
		return nil, errManyParts
	}
	limiter.lifted = true
	a := &archive{parts: map[string]*zip.File{}, allowed: uint64(min(max(maxRatio*size, minUnpacked), MaxUnpacked))} //nolint:gosec // It is positive.
	for _, part := range zipped.File {
		a.parts[partName(part.Name)] = part
	}
	return a, nil
}

func partName(path string) string {
	return strings.TrimPrefix(strings.ToLower(strings.ReplaceAll(path, `\`, "/")), "/")
}

// element is a tag of a part, or the text inside one.
type element struct {
	name, parent string
	attributes   []xml.Attr
	// text is set for text, and is valid until the next element.
	text         []byte
	opens, shuts bool
}

func (e element) attribute(name string) string {
	for _, a := range e.attributes {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// walk passes on the elements of a part. A part that is not there has none.
func (a *archive) walk(path string, each func(element) error) error {
	part := a.parts[partName(path)]
	if part == nil {
		return nil
	}
	// Package zip fails a part that is larger than it says.
	if part.UncompressedSize64 > a.allowed-a.unpacked {
		return fmt.Errorf("it unpacks to more than the limit of %d MiB for a workbook of its size", a.allowed>>20)
	}
	a.unpacked += part.UncompressedSize64
	content, err := part.Open()
	if err != nil {
		return err
	}
	defer func() { _ = content.Close() }()
	err = walkXML(content, each)
	if errors.Is(err, errLongTag) || errors.Is(err, errDeep) {
		return fmt.Errorf("its part %q %w", problem.Clip(path), err)
	}
	return err
}

var (
	errLongTag = fmt.Errorf("has a tag or a text that is longer than the limit of %d MiB", MaxRowBytes>>20)
	errDeep    = fmt.Errorf("is nested deeper than the limit of %d", maxNesting)
)

func walkXML(content io.Reader, each func(element) error) error {
	limiter := &rowLimiter{text: content}
	decoder := xml.NewDecoder(limiter)
	decoder.CharsetReader = charset.NewReaderLabel
	open := []string{"", ""}
	for {
		limiter.nextRow()
		token, err := decoder.RawToken()
		switch {
		case errors.Is(err, io.EOF) && len(open) == 2:
			return nil
		case errors.Is(err, io.EOF):
			return io.ErrUnexpectedEOF
		case errors.Is(err, errLongRow):
			return errLongTag
		case err != nil:
			return fmt.Errorf("%.200s", err.Error())
		}
		var e element
		switch t := token.(type) {
		case xml.StartElement:
			if len(t.Name.Local) > maxName {
				t.Name.Local = "" // No tag that matters has such a name, so it is not kept.
			}
			e.opens, e.attributes = true, t.Attr
			open = append(open, t.Name.Local)
		case xml.EndElement:
			e.shuts = true
		case xml.CharData:
			e.text = t
		default:
			continue
		}
		if len(open) > maxNesting+2 {
			return errDeep
		}
		e.parent, e.name = open[len(open)-2], open[len(open)-1]
		if e.shuts && len(open) > 2 {
			open = open[:len(open)-1]
		}
		if err := each(e); err != nil {
			return err
		}
	}
}
