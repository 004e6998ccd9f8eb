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
			if cells[i] = string(value); cells[i] == "null" {
				cells[i] = ""
			} else if len(value) > 0 && value[0] == '"' && json.Unmarshal(value, &cells[i]) == nil {
				cells[i] = guard(cells[i])
			}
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
