package sheet

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"

	"github.com/tidwall/gjson"
)

// wrapper matches the start of an object that only holds the list, or of a page of a list as Stripe's API writes it.
var wrapper = regexp.MustCompile(`^\{\s*("[^"]*"|("(object|url|has_more|next_page|total_count)"\s*:\s*("[^"]*"|\w+)\s*,\s*)+"data")\s*:\s*\[\s*[{\]]`)

var (
	errCutOff  = errors.New("the JSON is cut off, or has more than the list of rows")
	errGoesOn  = errors.New("the JSON goes on after its rows")
	errOnePage = errors.New("the file has only a part of a list, as its has_more is true; put every page into one file, the last page last")
)

// jsonReader reads the rows of one file.
type jsonReader struct {
	Reader
	*json.Decoder
	limiter *rowLimiter
	// width is how many columns the last row had.
	rows, width int
	// hasMore is what the last page said.
	hasMore bool
}

// readJSON reads one object after another, or lists of them one after another, which may be bare or wrapped.
func (r Reader) readJSON(text io.Reader, head []byte) error {
	j := &jsonReader{Reader: r, limiter: &rowLimiter{text: text}}
	j.Decoder = json.NewDecoder(j.limiter)
	read := j.objects
	if wrapper.Match(head) {
		read = j.page
	} else if head[0] == '[' {
		read = j.list
	}
	for j.More() {
		if err := read(); err != nil {
			return err
		}
	}
	if _, err := j.Token(); !errors.Is(err, io.EOF) {
		return errGoesOn
	}
	if j.hasMore {
		return errOnePage
	}
	return nil
}

func (j *jsonReader) takes(delimiter json.Delim) bool {
	token, err := j.Token()
	return err == nil && token == delimiter
}

func (j *jsonReader) page() error {
	if !j.takes('{') {
		return errGoesOn
	}
	for listed := false; j.More(); {
		name, err := j.Token()
		switch {
		case err != nil:
			return errCutOff
		case name == "has_more":
			err = j.Decode(&j.hasMore)
		case name == "object" || name == "url" || name == "total_count" || name == "next_page":
			err = j.Decode(new(json.RawMessage))
		case listed:
			return errCutOff
		default:
			listed = true
			if err := j.list(); err != nil {
				return err
			}
		}
		if err != nil {
			return errCutOff
		}
	}
	if !j.takes('}') {
		return errCutOff
	}
	return nil
}

func (j *jsonReader) list() error {
	if !j.takes('[') {
		return errGoesOn
	}
	if err := j.objects(); err != nil {
		return err
	}
	if !j.takes(']') {
		return errCutOff
	}
	return nil
}

func (j *jsonReader) objects() error {
	for j.More() {
		j.rows++
		var raw json.RawMessage
		err := j.Decode(&raw)
		switch {
		case isOverLimit(err):
			return fmt.Errorf("row %d %w", j.rows, err)
		case err != nil:
			return fmt.Errorf("row %d is not a JSON object: %w", j.rows, err)
		case raw[0] != '{' && raw[0] != 'n':
			return fmt.Errorf("row %d is not a JSON object", j.rows)
		}
		j.limiter.nextRow()
		row := Row{Number: j.rows, Names: make([]string, 0, j.width), Cells: make([]string, 0, j.width), Numbers: make([]string, 0, j.width)}
		if err := j.addMembers(&row, "", gjson.Parse(string(raw))); err != nil {
			return fmt.Errorf("row %d %w", j.rows, err)
		}
		j.width = len(row.Names)
		if j.width == 0 {
			continue
		}
		if err := j.Each(row); err != nil {
			return err
		}
	}
	return nil
}

// addMembers reads an object under a name that is no column, such as shipping, as the columns shipping_city and so on.
func (r Reader) addMembers(row *Row, prefix string, object gjson.Result) error {
	if !object.IsObject() {
		return nil
	}
	for key, value := range object.ForEach {
		text, number := value.Raw, ""
		switch {
		case len(key.Str) > maxName:
			return errLongName
		case len(row.Names) == MaxColumns:
			return errWideRow
		case value.IsObject() && prefix == "" && !r.Whole(key.Str):
			if err := r.addMembers(row, key.Str+"_", value); err != nil {
				return err
			}
			continue
		case value.Type == gjson.String || value.Type == gjson.Null:
			text = value.Str
		case value.Type == gjson.Number:
			number = text
		}
		if len(text) > MaxCellBytes {
			return errLongCell
		}
		row.Names, row.Cells, row.Numbers = append(row.Names, prefix+key.Str), append(row.Cells, text), append(row.Numbers, number)
	}
	return nil
}
