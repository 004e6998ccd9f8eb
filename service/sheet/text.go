package sheet

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// decode returns a file as UTF-8 without a byte-order mark, with every line ending a line feed.
func (r Reader) decode(open func() io.Reader, start []byte) (*lineFeeds, error) {
	zeroAt := func(i int) bool { return len(start) > i+2 && start[i] == 0 && start[i+2] == 0 }
	from := unicode.UTF8BOM
	switch {
	case bytes.HasPrefix(start, []byte("\xFF\xFE\x00\x00")), bytes.HasPrefix(start, []byte("\x00\x00\xFE\xFF")):
		from = utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	case bytes.HasPrefix(start, []byte("\xFF\xFE")), zeroAt(1):
		from = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case bytes.HasPrefix(start, []byte("\xFE\xFF")), zeroAt(0):
		from = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	default:
		if good, bad, line := countUTF8(open()); bad > 0 && good >= bad {
			return nil, fmt.Errorf("the file is UTF-8, but row %d has a byte that is not; retype that cell", line)
		} else if bad > 0 {
			from = charmap.Windows1252
			r.Note("The file is not UTF-8, so it was read as Windows-1252. If accented letters look wrong, save it as UTF-8.")
		}
	}
	return &lineFeeds{text: bufio.NewReader(from.NewDecoder().Reader(open()))}, nil
}

// countUTF8 counts the characters beyond ASCII that are UTF-8, and the bytes that are not, and finds the line of the first of those.
func countUTF8(file io.Reader) (good, bad, line int) {
	text, line := bufio.NewReader(file), 1
	for {
		ahead, _ := text.Peek(text.Buffered())
		plain := 0
		for plain < len(ahead) && ahead[plain] < utf8.RuneSelf {
			plain++
		}
		if bad == 0 {
			line += bytes.Count(ahead[:plain], []byte("\n"))
		}
		_, _ = text.Discard(plain) // They are in the buffer.
		switch r, size, err := text.ReadRune(); {
		case err != nil:
			return good, bad, line
		case size > 1:
			good++
		case r == utf8.RuneError:
			bad++
		case r == '\n' && bad == 0:
			line++
		}
	}
}

// lineFeeds turns CR and CR LF into LF.
type lineFeeds struct {
	text    io.Reader
	afterCR bool
	// last is the last byte so far.
	last byte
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
				p[kept], l.last, kept = b, b, kept+1
			}
		}
	}
	return kept, err
}
