package tests

import (
	"slices"
	"strings"
	"testing"

	"rondo/tests/release"
	"rondo/tests/release/goapi"
	"rondo/tests/release/surface"
)

func TestAReleasesRoutesAttributesAndFlagsRemain(t *testing.T) {
	forEachRelease(t, func(t *testing.T, r release.Folder) {
		promised, err := r.ReadLines(release.SurfaceFile)
		must(t, err)
		s := openWithoutWorkers(siteOnSQLiteFile(t, r))
		// This client does not check answers against the description, as the surface is found by trying what may be refused.
		admin, err := release.Admin(t.Context(), s.url)
		must(t, err)
		offered, err := surface.Read(t.Context(), binary, admin)
		must(t, err)
		wantNone(t, "the surface", offered.Broken(surface.Parse(promised)))
	})
}

func TestAReleasesGoAPIRemains(t *testing.T) {
	forEachRelease(t, func(t *testing.T, r release.Folder) {
		promised, err := r.ReadLines(release.GoAPIFile)
		must(t, err)
		// The number of the data format is there to change.
		promised = slices.DeleteFunc(promised, func(line string) bool { return strings.HasPrefix(line, "rondo/store.Format value ") })
		broken, err := goapi.Broken(t.Context(), "..", promised)
		must(t, err)
		wantNone(t, "gone or changed", broken)
	})
}
