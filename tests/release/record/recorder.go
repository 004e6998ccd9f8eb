package main

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"regexp"

	"rondo/fixtures"
	"rondo/tests/release"
	"rondo/tests/release/goapi"
	"rondo/tests/release/surface"
)

// recorder has the steps of a recording. Each finds the shop as the one before left it.
type recorder struct {
	program
	source, mongoURL string
	folder           release.Folder
}

func (r recorder) shop(ctx context.Context) error {
	world := &outside{}
	server := httptest.NewServer(world)
	defer server.Close()
	return r.serve(ctx, func(b *fixtures.Builder) error {
		tellStory(b, world, server.URL)
		return nil
	})
}

func (r recorder) records(ctx context.Context) error {
	return r.serve(ctx, func(b *fixtures.Builder) error {
		types, err := listedTypes(ctx, b.Client)
		if err != nil {
			return err
		}
		return r.folder.WriteJSON(release.RecordsFile, release.ReadRecords(b, types))
	}, "--no-workers")
}

// listedTypes returns the types that the release has a list of.
func listedTypes(ctx context.Context, client *fixtures.Client) ([]string, error) {
	reply, err := client.Call(ctx, http.MethodGet, "/openapi.json", nil)
	if err != nil {
		return nil, err
	}
	var description struct{ Paths map[string]struct{ Get any } }
	if err := json.Unmarshal(reply.Body, &description); err != nil {
		return nil, err
	}
	var types []string
	member := regexp.MustCompile(`^/api/(\w+)/\{id\}$`)
	for path := range description.Paths {
		match := member.FindStringSubmatch(path)
		if match != nil && description.Paths["/api/"+match[1]].Get != nil {
			types = append(types, match[1])
		}
	}
	return types, nil
}

// stores keeps the shop three ways. The release itself moves it to MongoDB.
func (r recorder) stores(ctx context.Context) error {
	file := filepath.Join(r.dir, "rondo-data", "rondo.db")
	if log, err := os.Stat(file + "-wal"); err == nil && log.Size() > 0 {
		return errors.New("the server left part of the shop in SQLite's log")
	}
	content, err := os.ReadFile(file)
	if err != nil {
		return err
	}
	if err := r.folder.Write(release.SQLiteFile, content); err != nil {
		return err
	}
	database, err := url.Parse(r.mongoURL)
	if err != nil {
		return err
	}
	database.Path = "/rondo_record_" + rand.Text()[:12]
	backup := r.folder.Path(release.BackupFile)
	for _, command := range [][]string{
		{"verify"}, {"backup", backup}, {"restore", backup, "--mongo-url", database.String()}, {"release", "--mongo-url", database.String()},
	} {
		if err := r.run(command...); err != nil {
			return err
		}
	}
	return r.folder.SaveMongo(ctx, database.String())
}

func (r recorder) future(ctx context.Context) error {
	server := httptest.NewServer(&outside{})
	defer server.Close()
	err := r.serve(ctx, func(b *fixtures.Builder) error {
		release.Repoint(b, server.URL, server.URL+webhookPath)
		return nil
	}, "--no-workers")
	if err != nil {
		return err
	}
	return r.serve(ctx, func(b *fixtures.Builder) error {
		lines, err := release.PlayFuture(b)
		if err != nil {
			return err
		}
		return errors.Join(r.run("verify"), r.folder.WriteLines(release.FutureFile, lines))
	})
}

// surface reads the shop as it was kept, which is how the tests find it.
func (r recorder) surface(ctx context.Context) error {
	if err := r.run("restore", r.folder.Path(release.BackupFile), "--data", "restored"); err != nil {
		return err
	}
	return r.serve(ctx, func(b *fixtures.Builder) error {
		offered, err := surface.Read(ctx, r.binary, b.Client)
		if err != nil {
			return err
		}
		return r.folder.WriteLines(release.SurfaceFile, offered.Lines())
	}, "--no-workers", "--data", "restored")
}

func (r recorder) goAPI(ctx context.Context) error {
	lines, err := goapi.List(ctx, r.source)
	if err != nil {
		return err
	}
	return r.folder.WriteLines(release.GoAPIFile, lines)
}
