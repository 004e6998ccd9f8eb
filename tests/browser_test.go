package tests

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"rondo/tests/servers"
)

const axeFile = "sdk/node_modules/axe-core/axe.min.js"

// browser is a person at Chromium, who goes by what is written on the page.
type browser struct {
	t *testing.T
	// run does steps in the tab.
	run  func(steps ...chromedp.Action[chromedp.Void])
	load func(steps ...chromedp.Action[chromedp.Void]) (status int)

	errors []string
	// phone is true for a walk on a phone's screen.
	phone bool
}

// oneBrowser keeps the walks apart, as each takes a good deal of a small machine.
var oneBrowser sync.Mutex

func openBrowser(t *testing.T) *browser {
	servers.NeedPrograms(t, "chromium")
	_, err := os.Stat(axeFile)
	servers.Need(t, err == nil, "npm ci in tests/sdk")
	oneBrowser.Lock()
	t.Cleanup(oneBrowser.Unlock)
	process, stop := chromedp.NewExecAllocator(context.Background(), append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath("chromium"), chromedp.NoSandbox, chromedp.StartTimeout(2*time.Minute), chromedp.WSURLReadTimeout(2*time.Minute),
		chromedp.Flag("no-proxy-server", true), chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"))...)
	tab, closeTab := chromedp.NewContext(process)
	must(t, chromedp.Do(tab, chromedp.EmulateViewport(1280, 800)))

	b := &browser{t: t}
	b.run = func(steps ...chromedp.Action[chromedp.Void]) {
		t.Helper()
		ctx, cancel := context.WithTimeout(tab, 2*time.Minute)
		defer cancel()
		must(t, chromedp.Do(ctx, steps...))
	}
	b.load = func(steps ...chromedp.Action[chromedp.Void]) int {
		t.Helper()
		ctx, cancel := context.WithTimeout(tab, 2*time.Minute)
		defer cancel()
		response, err := chromedp.RunResponse(ctx, steps...)
		must(t, err)
		return int(response.Status)
	}
	console, listening := chromedp.Console(tab), sync.WaitGroup{}
	listening.Go(func() {
		for message, err := range console {
			// Chromium logs the status of a refused form, which the walks check for themselves.
			if err == nil && message.Type != chromedp.ConsoleDebug && message.Type != chromedp.ConsoleInfo && !strings.Contains(message.Text, "status of 422") {
				b.errors = append(b.errors, message.URL+": "+message.Text)
			}
		}
	})
	t.Cleanup(func() {
		closeTab()
		stop()
		listening.Wait()
		equal(t, "what the console showed", b.errors, nil)
	})
	return b
}

func result[T any](b *browser, action chromedp.Action[T]) (value T) {
	b.t.Helper()
	b.run(chromedp.Func(func(ctx context.Context, target *chromedp.Target) (err error) {
		value, err = action(ctx, target)
		return err
	}))
	return value
}

// finder gives a script find, which returns the first visible element of a kind by its words, in the open dialog if there is one.
const finder = `const find = (kinds, words) => {
	const within = document.querySelector(':popover-open, .open') ?? document
	const all = [...within.querySelectorAll(kinds)].filter(e => e.checkVisibility())
	const text = e => (e.ariaLabel ?? e.textContent).trim()
	const found = all.find(e => text(e) === words) ?? all.find(e => text(e).startsWith(words))
	if (!found) throw new Error('no ' + kinds + ' says ' + words + ' in: ' + (within.body ?? within).innerText)
	return found
};`

func (b *browser) open(url string) {
	b.t.Helper()
	equal(b.t, "status of "+url, b.load(chromedp.Navigate(url)), 200)
}

func (b *browser) mouseOn(words string) chromedp.Action[chromedp.Void] {
	b.t.Helper()
	at := result(b, chromedp.Evaluate[[2]float64](fmt.Sprintf(`{%s const e = find('a, button, summary, label, [aria-label]', %q)
		e.scrollIntoView({block: 'center'}); const r = e.getClientRects()[0]; [r.x + r.width / 2, r.y + r.height / 2]}`, finder, words)))
	return chromedp.MouseClickXY(at[0], at[1])
}

// press clicks something that stays on the page.
func (b *browser) press(words string) {
	b.t.Helper()
	b.run(b.mouseOn(words))
}

// click presses each in turn. The last loads a page, which must be no refusal.
func (b *browser) click(words ...string) {
	b.t.Helper()
	for _, each := range words[:len(words)-1] {
		b.press(each)
	}
	if status := b.load(b.mouseOn(words[len(words)-1])); status != 200 {
		b.t.Fatalf("%v led to a %d:\n%s", words, status, b.text())
	}
}

// clickInVain clicks something that must be refused, with some words.
func (b *browser) clickInVain(words, why string) {
	b.t.Helper()
	equal(b.t, "status after "+words, b.load(b.mouseOn(words)), 422)
	b.sees(why)
}

// fill takes pairs of a label and a value. An option goes by its words.
func (b *browser) fill(pairs ...string) {
	b.t.Helper()
	for i := 0; i < len(pairs); i += 2 {
		result(b, chromedp.Evaluate[string](fmt.Sprintf(`{%s const named = find('label, input[aria-label], select[aria-label]', %q), e = named.control ?? named, value = %q
			e.value = e.options ? [...e.options].find(o => o.text.startsWith(value)).value : value
			if (e.options) e.dispatchEvent(new Event('change')); ''}`, finder, pairs[i], pairs[i+1])))
	}
}

func (b *browser) text() string {
	b.t.Helper()
	return result(b, chromedp.Evaluate[string](`document.body.innerText.replace(/\s+/g, ' ')`))
}

func (b *browser) sees(texts ...string) {
	b.t.Helper()
	page := b.text()
	for _, text := range texts {
		mentions(b.t, page, text)
	}
}

func (b *browser) misses(texts ...string) {
	b.t.Helper()
	page := b.text()
	for _, text := range texts {
		if strings.Contains(page, text) {
			b.t.Errorf("the page shows %q: %s", text, page)
		}
	}
}

// inspect has axe-core judge the page at a phone's and a desktop's width. RONDO_TEST_SCREENSHOTS names a folder for pictures of both.
func (b *browser) inspect(name string) {
	b.t.Helper()
	if strings.HasSuffix(b.t.Name(), "/mongo") {
		return // A page is the same on either store, and axe is the slowest part of a walk.
	}
	axe, err := os.ReadFile(axeFile)
	must(b.t, err)
	result(b, chromedp.Evaluate[bool](string(axe)+";"+smallTargets+";true"))
	for _, size := range [][2]int64{{375, 750}, {1280, 800}} {
		b.run(chromedp.EmulateViewport(size[0], size[1]))
		equal(b.t, fmt.Sprintf("faults of %s at %d pixels", name, size[0]), result(b, chromedp.Evaluate[[]string](`
			axe.run({preload: false, resultTypes: ['violations']}).then(found => [
				...found.violations.map(v => v.id + ': ' + v.nodes[0].html + v.nodes[0].failureSummary),
				...innerWidth < 700 ? smallTargets() : [],
				...document.documentElement.scrollWidth > innerWidth ? ['it scrolls sideways'] : []])`, chromedp.EvalAwaitPromise)), nil)
		if folder := os.Getenv("RONDO_TEST_SCREENSHOTS"); folder != "" {
			must(b.t, os.WriteFile(filepath.Join(folder, fmt.Sprintf("%s-%d.png", name, size[0])), result(b, chromedp.FullScreenshot(100)), 0o600))
		}
	}
	if b.phone {
		b.onPhone()
	}
}

// smallTargets finds what a customer has to touch, and is under 44 pixels. A link within a sentence is let off, and a box to tick goes by its label.
const smallTargets = `function smallTargets() {
	const inSentence = e => e.matches('a') && getComputedStyle(e).display === 'inline' && e.parentElement.innerText.trim() !== e.innerText.trim()
	return [...document.querySelectorAll(':is(.portal, .door, .shopfront) :is(a[href]:not(.skip), button, input, select, textarea, summary)')]
		.filter(e => e.checkVisibility() && !inSentence(e)).map(e => e.matches('[type=checkbox], [type=radio]') ? e.closest('label') : e)
		.filter(e => Math.min(e.getBoundingClientRect().width, e.getBoundingClientRect().height) < 43.9).map(e => 'too small to touch: ' + e.outerHTML)
}`

func (b *browser) onPhone() *browser {
	b.phone = true
	b.run(chromedp.EmulateViewport(375, 750))
	return b
}

// waitFor lets a page move on by itself, until one shows some text.
func (b *browser) waitFor(text string) {
	b.t.Helper()
	b.run(chromedp.WaitVisible(chromedp.Search(fmt.Sprintf(`//h1[contains(., %q)]`, text))))
}
