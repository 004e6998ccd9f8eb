package sheet

import (
	"bufio"
	"encoding/csv"
	"encoding/json"
	"io"
)

// The formats that can be written.
const (
	CSV       = "csv"
	JSONLines = "jsonl"
)

// Writer writes rows under fixed names. Errors wait for Flush.
type Writer struct {
	out   *bufio.Writer
	csv   *csv.Writer
	names []string
}

// NewWriter starts a file. Any format but CSV is JSON Lines.
func NewWriter(out io.Writer, format string, names []string) *Writer {
	w := &Writer{out: bufio.NewWriterSize(out, 64<<10), names: names}
	if format == CSV {
		w.csv = csv.NewWriter(w.out)
		_ = w.csv.Write(names)
	}
	return w
}

// Write takes a JSON value for each name, where nil is null.
func (w *Writer) Write(values []json.RawMessage) {
	if w.csv != nil {
		cells := make([]string, len(values))
		for i, value := range values {
			cells[i] = cellOf(value)
		}
		_ = w.csv.Write(cells)
		return
	}
	line := []byte{'{'}
	for i, value := range values {
		if value == nil {
			value = json.RawMessage("null")
		}
		line = append(append(append(line, `"`+w.names[i]+`":`...), value...), ',')
	}
	_, _ = w.out.Write(append(line[:len(line)-1], "}\n"...))
}

// Flush sends on what has been written, and returns the first error so far.
func (w *Writer) Flush() error {
	if w.csv != nil {
		w.csv.Flush()
	}
	return w.out.Flush()
}

// cellOf guards every value but a number. JSON needs it too, as a text inside it can hold a semicolon.
func cellOf(value json.RawMessage) string {
	text := string(value)
	switch {
	case text == "" || text == "null":
		return ""
	case text[0] == '"':
		_ = json.Unmarshal(value, &text) // A broken one stays as it is.
	case text[0] != '{' && text[0] != '[':
		return text
	}
	return guard(text)
}
