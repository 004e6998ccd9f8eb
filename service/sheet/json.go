package sheet

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// wrapper matches the start of an object that only holds the list.
var wrapper = regexp.MustCompile(`^\{\s*"[^"]*"\s*:\s*\[\s*[{\]]`)

// readJSON reads a list of objects, bare or under one key, or one object after another.
func (r Reader) readJSON(text io.Reader, head []byte) error {
	limiter := &rowLimiter{text: text}
	decoder, opening := json.NewDecoder(limiter), 0
	if wrapper.Match(head) {
		opening = 3
	} else if head[0] == '[' {
		opening = 1
	}
	for range opening {
		if _, err := decoder.Token(); err != nil {
			return fmt.Errorf("the file is not valid JSON: %w", err)
		}
	}
	for number := 1; decoder.More(); number++ {
		var members map[string]json.RawMessage
		row := Row{Number: number}
		err := decoder.Decode(&members)
		if err != nil && !isOverLimit(err) {
			return fmt.Errorf("row %d is not a JSON object: %w", number, err)
		}
		if err == nil {
			err = r.addMembers(&row, "", members)
		}
		if err != nil {
			return fmt.Errorf("row %d %w", number, err)
		}
		limiter.nextRow()
		if len(members) == 0 {
			continue
		}
		if err := r.Each(row); err != nil {
			return err
		}
	}
	for range (opening + 1) / 2 {
		if token, err := decoder.Token(); err != nil || token != json.Delim(']') && token != json.Delim('}') {
			return errors.New("the JSON is cut off, or has more than the list of rows")
		}
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return errors.New("the JSON goes on after its rows")
	}
	return nil
}

// addMembers reads an object under a name that is no column, such as shipping, as the columns shipping_city and so on.
func (r Reader) addMembers(row *Row, prefix string, members map[string]json.RawMessage) error {
	if len(row.Names)+len(members) > MaxColumns {
		return errWideRow
	}
	for _, name := range slices.Sorted(maps.Keys(members)) {
		var inner map[string]json.RawMessage
		raw, text, number := members[name], "", ""
		switch {
		case len(name) > maxName:
			return errLongName
		case raw[0] == '{' && prefix == "" && !r.Knows(name) && json.Unmarshal(raw, &inner) == nil:
			if err := r.addMembers(row, name+"_", inner); err != nil {
				return err
			}
			continue
		case raw[0] == '"':
			_ = json.Unmarshal(raw, &text) // The decoder has checked it.
		case strings.IndexByte("-0123456789", raw[0]) >= 0:
			text, number = string(raw), string(raw)
		case string(raw) != "null":
			text = string(raw)
		}
		if len(text) > MaxCellBytes {
			return errLongCell
		}
		row.Names, row.Cells, row.Numbers = append(row.Names, prefix+name), append(row.Cells, text), append(row.Numbers, number)
	}
	return nil
}
