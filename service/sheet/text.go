package sheet

import (
	"bufio"
	"bytes"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// decode returns a file as UTF-8 without a byte-order mark, with every line ending a line feed.
func (r Reader) decode(open func() io.Reader, start []byte) io.Reader {
	zeroAt := func(i int) bool { return len(start) > i+2 && start[i] == 0 && start[i+2] == 0 }
	var from encoding.Encoding = unicode.UTF8BOM
	switch {
	case bytes.HasPrefix(start, []byte("\xFF\xFE\x00\x00")), bytes.HasPrefix(start, []byte("\x00\x00\xFE\xFF")):
		from = utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	case bytes.HasPrefix(start, []byte("\xFF\xFE")), zeroAt(1):
		from = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case bytes.HasPrefix(start, []byte("\xFE\xFF")), zeroAt(0):
		from = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	default:
		if _, err := io.Copy(io.Discard, transform.NewReader(open(), encoding.UTF8Validator)); err != nil {
			from = charmap.Windows1252
			r.Note("The file is not UTF-8, so it was read as Windows-1252. If accented letters look wrong, save it as UTF-8.")
		}
	}
	return &lineFeeds{text: bufio.NewReader(from.NewDecoder().Reader(open()))}
}

// lineFeeds turns CR and CR LF into LF.
type lineFeeds struct {
	text    io.Reader
	afterCR bool
}

func (l *lineFeeds) Read(p []byte) (kept int, err error) {
	for kept == 0 && err == nil && len(p) > 0 {
		var n int
		n, err = l.text.Read(p)
		for _, b := range p[:n] {
			isSecondHalf := l.afterCR && b == '\n'
			if l.afterCR = b == '\r'; l.afterCR {
				b = '\n'
			}
			if !isSecondHalf {
				p[kept], kept = b, kept+1
			}
		}
	}
	return kept, err
}
