// Package release keeps what a release stored and offered, so that every later one can be held to it.
// Command record, in the folder below, writes one folder for each release. Nothing in one is ever rewritten.
package release

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/json"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"

	"rondo/fixtures"
)

// The files of a release. The first three hold the same shop at the same instant.
const (
	BackupFile  = "shop.rondo"
	SQLiteFile  = "sqlite.db.gz"
	MongoFile   = "mongo.json.gz"
	RecordsFile = "records.json.gz"
	FutureFile  = "future.txt"
	SurfaceFile = "surface.txt"
	GoAPIFile   = "go-api.txt.gz"
)

// What every recorded shop was set up with. The public URL is only ever shown, in links.
const (
	PublicURL        = "http://shop.example"
	ClientID         = "recorded-admin"
	ClientSecret     = "recorded-admin-secret-0123456789"
	CustomerEmail    = "ada@example.com"
	CustomerPassword = "correct horse"
)

// Admin signs in to a recorded shop with the secret that its release hashed.
func Admin(ctx context.Context, url string) (*fixtures.Client, error) {
	stranger := &fixtures.Client{URL: url, HTTP: http.DefaultClient}
	return stranger.SignIn(ctx, fixtures.Fields{"grant_type": "client_credentials", "client_id": ClientID, "client_secret": ClientSecret})
}

// Folder holds the files of one release. One whose name ends in .gz is packed as it is written, and unpacked as it is read.
type Folder string

// Name is the name of the release.
func (f Folder) Name() string { return filepath.Base(string(f)) }

// Path is where a file is.
func (f Folder) Path(name string) string { return filepath.Join(string(f), name) }

// Read returns a file's content.
func (f Folder) Read(name string) ([]byte, error) {
	content, err := os.ReadFile(f.Path(name))
	if err != nil || filepath.Ext(name) != ".gz" {
		return content, err
	}
	unpacked, err := gzip.NewReader(bytes.NewReader(content))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(unpacked)
}

// Write makes a file.
func (f Folder) Write(name string, content []byte) error {
	if filepath.Ext(name) == ".gz" {
		// The level is a valid one, and a buffer takes every write.
		var packed bytes.Buffer
		packer, _ := gzip.NewWriterLevel(&packed, gzip.BestCompression)
		_, _ = packer.Write(content)
		_ = packer.Close()
		content = packed.Bytes()
	}
	return os.WriteFile(f.Path(name), content, 0o644)
}

// ReadLines returns the lines of a file.
func (f Folder) ReadLines(name string) ([]string, error) {
	content, err := f.Read(name)
	return strings.FieldsFunc(string(content), func(r rune) bool { return r == '\n' || r == '\r' }), err
}

// WriteLines makes a file of lines.
func (f Folder) WriteLines(name string, lines []string) error {
	return f.Write(name, []byte(strings.Join(lines, "\n")+"\n"))
}

// ReadJSON decodes a file, and keeps its numbers as they were written.
func (f Folder) ReadJSON(name string, into any) error {
	content, err := f.Read(name)
	if err != nil {
		return err
	}
	decoder := json.NewDecoder(bytes.NewReader(content))
	decoder.UseNumber()
	return decoder.Decode(into)
}

// WriteJSON makes a file of JSON.
func (f Folder) WriteJSON(name string, value any) error {
	content, err := json.MarshalIndent(value, "", "\t")
	if err != nil {
		return err
	}
	return f.Write(name, content)
}
