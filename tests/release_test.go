package tests

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"rondo/tests/release"
	"rondo/tests/servers"
)

// forEachRelease runs a scenario for every release that tests/release/record has recorded.
func forEachRelease(t *testing.T, scenario func(*testing.T, release.Folder)) {
	t.Parallel()
	root, err := filepath.Abs("testdata/releases")
	must(t, err)
	entries, err := os.ReadDir(root)
	must(t, err)
	if len(entries) == 0 {
		t.Fatal("no release is recorded")
	}
	for _, entry := range entries {
		t.Run(entry.Name(), func(t *testing.T) {
			t.Parallel()
			scenario(t, release.Folder(filepath.Join(root, entry.Name())))
		})
	}
}

// upgrades are the ways in which a release's shop reaches this binary. Their sites
// name no admin, so only the secret that the release stored lets anyone in.
var upgrades = map[string]func(*testing.T, release.Folder) *site{
	"sqlite_file":    siteOnSQLiteFile,
	"mongo_database": siteOnMongoDatabase,
	"backup_on_embedded": func(t *testing.T, r release.Folder) *site {
		return restoreRelease(&site{t: t, dir: t.TempDir()}, r)
	},
	"backup_on_mongo": func(t *testing.T, r release.Folder) *site {
		return restoreRelease(mongoSiteWithoutAdmin(t, servers.MongoURL(t)), r)
	},
}

func siteOnSQLiteFile(t *testing.T, r release.Folder) *site {
	s := &site{t: t, dir: t.TempDir()}
	content, err := r.Read(release.SQLiteFile)
	must(t, err)
	must(t, os.Mkdir(filepath.Join(s.dir, "rondo-data"), 0o700))
	must(t, os.WriteFile(filepath.Join(s.dir, "rondo-data", "rondo.db"), content, 0o600))
	return s
}

func siteOnMongoDatabase(t *testing.T, r release.Folder) *site {
	url := servers.MongoURL(t)
	must(t, r.LoadMongo(t.Context(), url))
	return mongoSiteWithoutAdmin(t, url)
}

func mongoSiteWithoutAdmin(t *testing.T, url string) *site {
	s := mongoSite(t, url, servers.RedisURL(t))
	s.env = nil
	return s
}

func restoreRelease(s *site, r release.Folder) *site {
	s.succeed("restore", r.Path(release.BackupFile))
	s.succeed("release")
	return s
}

// openWithoutWorkers serves a recorded shop. Nothing can call the URLs that it holds, whose ports may be someone else's by now.
func openWithoutWorkers(s *site) *shop {
	s.flags = append(s.flags, "--test-mode", "--public-url", release.PublicURL)
	s.env = append(slices.Clip(s.env), "RONDO_KEEP_DELIVERIES=87600h") // They are looked at after the clock has moved on by months.
	s.server = s.launch(slices.Concat([]string{"serve", "--listen", "127.0.0.1:0", "--no-workers"}, s.flags)...)
	s.url = s.await(s.server, `listening on (\S+)\n`)[1]
	admin := s.signIn(fields{"grant_type": "client_credentials", "client_id": release.ClientID, "client_secret": release.ClientSecret})
	return &shop{site: s, t: s.t, user: admin}
}

// wantNone fails with the first of some broken promises.
func wantNone(t *testing.T, what string, broken []string) {
	t.Helper()
	const most = 30
	for _, line := range broken[:min(len(broken), most)] {
		t.Errorf("%s: %s", what, line)
	}
	if len(broken) > most {
		t.Errorf("%s: %d more", what, len(broken)-most)
	}
}
