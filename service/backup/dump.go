// Package backup writes a store to a dump, and loads one into an empty store of either kind.
//
// A dump is gzip of JSON lines: a header, a line for each record with the installation first, and a count.
package backup

import (
	"bufio"
	"cmp"
	"compress/gzip"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"time"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/store"
)

// Header is the first line of a dump.
type Header struct {
	Format    int64     `json:"rondo_backup"`
	ID        string    `json:"id"`
	CreatedAt time.Time `json:"created_at"`
}

// line is a record, with its values as text and its nulls left out, or the count that ends a dump.
type line struct {
	Type    string            `json:"type,omitempty"`
	Fields  map[string]string `json:"fields,omitempty"`
	Records *int64            `json:"records,omitempty"`
}

// Write dumps a store as it is at one instant, and returns how many records that was.
func Write(ctx context.Context, s store.Store, out io.Writer, now time.Time) (count int64, err error) {
	zipped := gzip.NewWriter(out)
	encoder := json.NewEncoder(zipped)
	if err := encoder.Encode(Header{store.Format, schema.RandomLetters(16), now.UTC().Truncate(time.Second)}); err != nil {
		return 0, err
	}
	others := slices.DeleteFunc(slices.Clone(resources.Catalog), func(k *schema.Kind) bool { return k == resources.Installations })
	err = s.Snapshot(ctx, append([]*schema.Kind{resources.Installations}, others...), func(record schema.Record) error {
		if installation, ok := record.(*resources.Installation); count == 0 && (!ok || installation.Restoring != "") {
			return errors.New("the database is not a whole shop; if it is being restored, finish that first")
		}
		count++
		return encoder.Encode(lineOf(record))
	})
	if err != nil {
		return 0, err
	}
	return count, errors.Join(encoder.Encode(line{Records: &count}), zipped.Close())
}

func lineOf(record schema.Record) line {
	l := line{Type: record.Kind().Type, Fields: map[string]string{}}
	for _, f := range record.Kind().Fields {
		switch value := f.Get(record).(type) {
		case nil:
		case time.Time:
			l.Fields[f.Name] = fmt.Sprint(value.UnixMilli())
		default:
			l.Fields[f.Name] = fmt.Sprint(value)
		}
	}
	return l
}

func (l line) record() (schema.Record, error) {
	kind := resources.Catalog.Kind(l.Type)
	if kind == nil {
		return nil, fmt.Errorf("it has records of type %.60q, from a newer Rondo", l.Type)
	}
	record := kind.New()
	for name, text := range l.Fields {
		f := kind.Field(name)
		if f == nil {
			return nil, fmt.Errorf("it has the field %s.%.60s, from a newer Rondo", l.Type, name)
		}
		var value any = text
		var err error
		switch f.Type {
		case schema.Time:
			var milliseconds int64
			milliseconds, err = strconv.ParseInt(text, 10, 64)
			value = time.UnixMilli(milliseconds).UTC()
		case schema.Int, schema.Bool:
			value, err = f.Parse(text)
		}
		if err != nil || f.Set(record, value) != nil {
			return nil, fmt.Errorf("it has a %s.%s that cannot be read", l.Type, name)
		}
	}
	return record, nil
}

// ErrNotADump means that a file does not start as a dump does.
var ErrNotADump = errors.New("it is not a Rondo backup")

// ReadHeader reads the start of a dump.
func ReadHeader(in io.Reader) (Header, error) {
	header, _, err := open(in)
	return header, err
}

func open(in io.Reader) (header Header, decoder *json.Decoder, err error) {
	unzipped, err := gzip.NewReader(bufio.NewReader(in))
	if err != nil {
		return header, nil, ErrNotADump
	}
	if decoder = json.NewDecoder(unzipped); decoder.Decode(&header) != nil || header.Format == 0 {
		return header, nil, fmt.Errorf("%w, or is cut off or damaged", ErrNotADump)
	}
	return header, decoder, store.CheckFormat(header.Format)
}

// read passes on each record. Only its result says that the dump was whole, as gzip's checksum comes last.
func read(in io.Reader, each func(schema.Record) error) (Header, error) {
	header, decoder, err := open(in)
	var unreadable error
	for count := int64(0); err == nil; count++ {
		var l line
		if err := decoder.Decode(&l); err != nil || l.Records != nil && (*l.Records != count || !errors.Is(decoder.Decode(new(line)), io.EOF)) {
			return header, errors.New("it is cut off or damaged")
		}
		if l.Records != nil {
			return header, unreadable
		}
		if record, bad := l.record(); bad != nil || (count == 0) != (l.Type == resources.Installations.Type) {
			unreadable = cmp.Or(unreadable, bad, ErrNotADump)
		} else if unreadable == nil {
			err = each(record)
		}
	}
	return header, err
}
