package release

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"rondo/fixtures"
)

// Record is a record as the API shows it to an admin.
type Record struct {
	Version    int64
	Attributes map[string]any
	// Related has the records of each relationship, as "type/id".
	Related map[string][]string
}

// Records are a shop's records, by "type/id".
type Records map[string]Record

// ReadRecords reads every record of the types, with all its relationships.
func ReadRecords(b *fixtures.Builder, types []string) Records {
	records := Records{}
	for _, typ := range types {
		relationships := slices.Sorted(maps.Keys(b.One("/api/" + typ + "?page[size]=1").Relationships))
		for _, page := range pagesOf(b, "/api/"+typ+"?include="+strings.Join(relationships, ",")) {
			for _, r := range page.Data {
				records[r.Type+"/"+r.ID] = recordOf(r)
			}
		}
	}
	return records
}

// pagesOf reads a whole list, whose path has a query. It follows no link, as those name the public URL.
func pagesOf(b *fixtures.Builder, path string) []*fixtures.Document {
	var pages []*fixtures.Document
	for {
		page := b.Get(fmt.Sprintf("%s&page[size]=200&page[number]=%d", path, len(pages)+1))
		pages = append(pages, page)
		if page.Links["next"] == "" {
			return pages
		}
	}
}

func recordOf(r *fixtures.Resource) Record {
	record := Record{Attributes: r.Attributes, Related: map[string][]string{}}
	record.Version, _ = strconv.ParseInt(fmt.Sprint(r.Meta["version"]), 10, 64) // None reads as 0, which is lower than any.
	for name, relationship := range r.Relationships {
		record.Related[name] = []string{}
		for _, id := range relationship.Data {
			record.Related[name] = append(record.Related[name], id.Type+"/"+id.ID)
		}
	}
	return record
}

// Types returns the types that there are records of.
func (records Records) Types() []string {
	types := map[string]bool{}
	for key := range records {
		typ, _, _ := strings.Cut(key, "/")
		types[typ] = true
	}
	return slices.Sorted(maps.Keys(types))
}

// Lost says what a release showed that these records lack, or show otherwise. They may have more.
func (records Records) Lost(shown Records) []string {
	var lost []string
	for key, was := range shown {
		now, present := records[key]
		if !present {
			lost = append(lost, key+" is gone")
			continue
		}
		if now.Version < was.Version {
			lost = append(lost, fmt.Sprintf("%s went back from version %d to %d", key, was.Version, now.Version))
		}
		lost = append(lost, differences(key, was.Attributes, now.Attributes)...)
		for name, related := range was.Related {
			for _, other := range related {
				if !slices.Contains(now.Related[name], other) {
					lost = append(lost, fmt.Sprintf("%s.%s no longer has %s", key, name, other))
				}
			}
		}
	}
	slices.Sort(lost)
	return lost
}

// differences compares two JSON values. An object may have gained members, at any depth.
func differences(path string, was, now any) []string {
	var found []string
	wasObject, _ := was.(map[string]any)
	nowObject, _ := now.(map[string]any)
	wasList, _ := was.([]any)
	nowList, _ := now.([]any)
	switch {
	case wasObject != nil && nowObject != nil:
		for name, value := range wasObject {
			if _, present := nowObject[name]; !present {
				found = append(found, path+"."+name+" is gone")
				continue
			}
			found = append(found, differences(path+"."+name, value, nowObject[name])...)
		}
	case len(wasList) > 0 && len(wasList) == len(nowList):
		for i := range wasList {
			found = append(found, differences(fmt.Sprintf("%s[%d]", path, i), wasList[i], nowList[i])...)
		}
	case !reflect.DeepEqual(was, now):
		found = append(found, fmt.Sprintf("%s was %v, and is %v", path, was, now))
	}
	return found
}
