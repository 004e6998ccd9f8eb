package tests

import (
	"bytes"
	"encoding/base64"
	"errors"
	"io"
	"math/rand/v2"
	"mime/multipart"
	"net/http"
	"regexp"
	"strings"
	"testing"
)

func fileOn(sub *resource, name string, content []byte) fields {
	return fields{"order_subscription": sub, "name": name, "content": base64.StdEncoding.EncodeToString(content)}
}

func TestAFileIsADownloadForThoseWhoMaySeeIt(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		ada, customer := s.customer("ada@example.com")
		bob, _ := s.customer("bob@example.com")
		sub, largest := s.subscribe(coffee), make([]byte, 10<<20)
		_, _ = rand.NewChaCha8([32]byte{}).Read(largest)
		refused(t, s.post("subscription_files", fileOn(sub, "more", append(largest, 0))), 422, "limit of 10 MiB")
		refused(t, s.post("subscription_files", fields{"order_subscription": sub, "name": "a", "content": "<html>"}), 422, "base64")
		refused(t, ada.post("subscription_files", fileOn(sub, "mine", []byte("a"))), 401)
		scan := s.Create("subscription_files", fileOn(sub, "scan.pdf", largest))
		has(t, scan, "byte_size=10485760 shown_to_customer=false download_url="+s.url+scan.Path()+"/download")
		equal(t, "it comes back whole", s.fetch(scan.Path()+"/download").body == string(largest), true)
		refused(t, s.patch(scan, fields{"content": "YQ=="}), 422, "cannot be changed")
		equal(t, "deleting it", s.delete(scan).Status, 204)

		const script = "<script>alert(1)</script>"
		page := s.Create("subscription_files", fileOn(sub, `../a";ü.html`, []byte(script)))
		portal, link := newVisitor(t), s.Create("portal_links", fields{"customer": customer}).Text("url")
		portal.send(link, portal.get(link).form(t, "Continue"))
		downloads := func() []webPage {
			return []webPage{ada.fetch(page.Path() + "/download"), portal.get(s.url + "/portal/files/" + page.ID)}
		}
		for _, hidden := range downloads() {
			equal(t, "the status of a file for staff", hidden.status, 404)
		}
		equal(t, "the files that she sees", len(ada.of(sub, "subscription_files")), 0)
		s.Update(page, fields{"shown_to_customer": true})
		mentions(t, portal.get(s.url+"/portal").body, "/portal/files/"+page.ID)
		for _, shown := range downloads() {
			got := []string{shown.body, shown.header.Get("Content-Type"), shown.header.Get("X-Content-Type-Options"), shown.header.Get("Content-Disposition")}
			equal(t, "the download", got, []string{script, "application/octet-stream", "nosniff", "attachment; filename*=utf-8''_a__%C3%BC.html"})
		}
		equal(t, "another customer's status", bob.fetch(page.Path()+"/download").status, 404)

		mentions(t, s.fetch(customer.Path()+"/export").body, base64.StdEncoding.EncodeToString([]byte(script)))
		s.Update(customer, fields{"_request_anonymization": true})
		s.advanceTo("2027-01-02")
		equal(t, "files after an erasure", s.count("/api/subscription_files"), 0)
		equal(t, "parts after an erasure", strings.Contains(s.fetch(customer.Path()+"/export").body, "subscription_file"), false)
		refused(t, s.post("subscription_files", fileOn(sub, "late", []byte("a"))), 422, "anonymized")
	})
}

func TestSupportAddsAFileThatABackupKeeps(t *testing.T) {
	t.Parallel()
	s := openShop(&site{t: t, dir: t.TempDir(), env: adminVariables}, "2027-01-01")
	staff, _ := s.hire("Grace", "support")
	address, content := s.url+"/admin/subscriptions/"+s.subscribe(coffee).ID, strings.Repeat("Terms. ", 1<<20)
	var post bytes.Buffer
	form := multipart.NewWriter(&post)
	for name, values := range staff.get(address).filled(t, "Add a file", "shown_to_customer", "true") {
		must(t, form.WriteField(name, values[0]))
	}
	part, err := form.CreateFormFile("file", "Contract.txt")
	must(t, err)
	_, err = io.WriteString(part, content)
	must(t, errors.Join(err, form.Close()))
	request, err := http.NewRequestWithContext(t.Context(), http.MethodPost, address, &post)
	must(t, err)
	request.Header.Set("Content-Type", form.FormDataContentType())
	answer, err := staff.client.Do(request)
	must(t, err)
	must(t, answer.Body.Close())
	mentions(t, staff.get(address).text(), "Contract.txt 7,168 KiB")
	file := s.One("/api/subscription_files")
	has(t, file, "shown_to_customer=true")

	dump, restored := t.TempDir()+"/shop.rondo", &site{t: t, dir: t.TempDir(), env: adminVariables}
	s.succeed("backup", dump)
	restored.succeed("restore", dump)
	restored.flags = words("--test-mode")
	restored.start()
	equal(t, "the restored file is whole", restored.admin().fetch(file.Path()+"/download").body == content, true)
}

func TestANoteIsInTheHistoryForStaffAlone(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		ada, customer := s.customer("ada@example.com")
		sub, admin := s.subscribe(coffee), s.staff(adminID, adminSecret)
		address := s.url + "/admin/subscriptions/" + sub.ID
		note := s.Create("attachments", fields{"attachable": sub, "name": "Called", "description": "Wants <decaf>: soon"})
		admin.send(address, admin.get(address).filled(t, "Add a note", "name", "Moving house"))
		equal(t, "the history", s.history(sub), words("create activate note note"))
		mentions(t, admin.get(address).text(), "Admin wrote a note on the subscription")
		mentions(t, admin.get(address).body, `<p class="quiet">Wants &lt;decaf&gt;: soon</p>`)

		history := func(u *user) string {
			return string(u.do(http.MethodPost, "/graphql", fields{"query": `{subscription(id: "` + sub.ID + `") {history {nodes {message}}}}`}).Body)
		}
		mentions(t, history(ada), "was created")
		equal(t, "she sees a note", strings.Contains(history(ada), "note"), false)
		s.Update(note, fields{"description": "Wants tea"})
		mentions(t, history(s.user), "Wants tea")
		s.delete(note)
		mentions(t, admin.get(address).text(), "It has been deleted.")

		own := s.of(sub, "events")[0]
		refused(t, s.patch(own, fields{"message": "Nothing happened"}), 400, "read-only")
		refused(t, s.delete(own), 405)
		s.Update(customer, fields{"_request_anonymization": true})
		s.advanceTo("2027-01-02")
		equal(t, "a note's words are left", regexp.MustCompile("Wants|Moving").MatchString(history(s.user)), false)
	})
}
