package main

import (
	"compress/gzip"
	"context"
	"fmt"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"

	"github.com/chromedp/chromedp"

	"lsem/internal/app/playground/site/build"
)

// timeResults waits for the page's first result, and then asks for more. It gives their times in milliseconds.
const timeResults = `(async () => {
	while (!document.querySelector("#upper .output")?.textContent) await new Promise((done) => setTimeout(done, 5));
	const times = [performance.now()];
	while (document.querySelector("[aria-busy=true]")) await new Promise((done) => setTimeout(done, 5));
	const { ask, fetchCatalog } = await import("./api.js");
	const { program } = (await fetchCatalog()).examples.find(({ name }) => name === "factorial.src");
	for (let n = 1; n <= 11; n++) {
		const start = performance.now();
		const answer = await ask("result", { language: "src", program: program.replace("10;", n + ";"), equations: "", arguments: [], input: "" });
		if (answer.result !== "done") throw new Error(answer.result);
		times.push(performance.now() - start);
	}
	return times;
})()`

// siteSection opens the static site in a fresh Chromium, from a file server on this machine.
func siteSection(b *bench) error {
	chromium, err := exec.LookPath("chromium")
	if err != nil {
		b.row("skipped: chromium is not installed")
		return nil
	}
	folder := filepath.Join(b.scratch, "site")
	if err := build.Site(folder, ""); err != nil {
		return err
	}
	size, err := compressedSize(os.DirFS(folder))
	if err != nil {
		return err
	}
	host := httptest.NewServer(http.FileServer(http.Dir(folder)))
	defer host.Close()

	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute)
	defer cancel()
	ctx, stop := chromedp.NewExecAllocator(ctx, append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(chromium), chromedp.DisableGPU,
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))...)
	defer stop()
	ctx, _ = chromedp.NewContext(ctx)
	if err := chromedp.Do(ctx, chromedp.Navigate(host.URL)); err != nil {
		return err
	}
	times, err := chromedp.Run(ctx, chromedp.Evaluate[[]float64](timeResults, chromedp.EvalAwaitPromise))
	if err != nil {
		return err
	}
	first, later := times[0], slices.Sorted(slices.Values(times[1:]))[len(times)/2-1]
	b.row("compressed", "first result", "a later one", "ratio")
	b.row(fmt.Sprintf("%.1f MB", float64(size)/1e6), fmt.Sprintf("%.0f ms", first), fmt.Sprintf("%.0f ms", later), ratio(first/later).String())
	return nil
}

// A byteCount is a writer that only counts.
type byteCount int

func (n *byteCount) Write(p []byte) (int, error) {
	*n += byteCount(len(p))
	return len(p), nil
}

// compressedSize is the sum of the files' sizes, each gzipped as a host would send it.
func compressedSize(files fs.FS) (size byteCount, _ error) {
	err := fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := fs.ReadFile(files, name)
		w := gzip.NewWriter(&size)
		_, _ = w.Write(content) // counting cannot fail
		_ = w.Close()
		return err
	})
	return size, err
}
