package cli_test

import (
	"bytes"
	"context"
	"encoding/json"
	"encoding/xml"
	"image/png"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/jamhunt/jamhunt/internal/answer"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
)

const hostileName = `</text></svg><script>document.title='run'</script><b id="x">&\x01`

// reportSources writes one of everything that has figures, under a hostile name.
func reportSources(t *testing.T, dir string) (paths []string) {
	write := func(name string, data []byte) string {
		kit.Must(0, os.WriteFile(filepath.Join(dir, name), data, 0o644))
		return filepath.Join(dir, name)
	}
	protocol := write("p.yaml", []byte(`{name: "`+strings.ReplaceAll(hostileName, `"`, `\"`)+`", params: {c: 1}, state: {x: 1}, send: [c/sqrt(x)], next: {x: x + 1}}`))
	// The order is fixed, since the browser's picture shows only the first figures.
	for _, command := range []string{
		"hunt -n 6 -d 12 --method search --effort 0.002",
		"solve -n 3 -d 6 --arrivals batch --horizon 40 --exceeds 20",
		"exact -n 1",
		"lowerbound bursts -n 400",
	} {
		args := append(strings.Fields(command), "--protocol", protocol)
		paths = append(paths, write(args[0]+".json", ask[json.RawMessage](t, args...)))
	}
	ask[answer.Sweep](t, "sweep", write("plan.yaml", []byte("command: simulate\nprotocol: [p.yaml, beb]\nn: [2, 20]\nruns: 20")), "--out", filepath.Join(dir, "sweep"))
	return append(paths, filepath.Join(dir, "sweep"), "../../testdata/formats/witness-v1-policy.yaml")
}

func TestReports(t *testing.T) {
	dir := t.TempDir()
	page := filepath.Join(dir, "page.html")
	args := append([]string{"report", "--out", page, "--figures", filepath.Join(dir, "figures")}, reportSources(t, dir)...)
	figures := ask[answer.Report](t, args...).Figures
	for _, kind := range []string{"timeline", "tail", "policy", "budget", "search", "growth", "lower-bound"} {
		if !strings.Contains(strings.Join(figures, " "), "-"+kind+".svg") {
			t.Errorf("there is no figure of the %s", kind)
		}
	}
	for _, path := range figures {
		data := kit.Must(os.ReadFile(path))
		decoder := xml.NewDecoder(bytes.NewReader(data))
		_, err := decoder.Token()
		for err == nil {
			_, err = decoder.Token()
		}
		if err != io.EOF || bytes.Contains(data, []byte("<script")) || bytes.Contains(data, []byte("NaN")) {
			t.Errorf("%s is no clean SVG: %v", path, err)
		}
	}
	if testing.Short() {
		return
	}
	if pdf := ask[answer.Report](t, append(args, "--format", "pdf")...).Figures[0]; !bytes.HasPrefix(kit.Must(os.ReadFile(pdf)), []byte("%PDF")) {
		t.Errorf("%s is no PDF", pdf)
	}
	t.Run("in Chromium", func(t *testing.T) { checkInBrowser(t, page, len(figures)) })
	t.Run("in a wider font", func(t *testing.T) { checkTextsStayApart(t, page) })
}

// findOverlaps replaces a page by the list of the figures' texts that run into another or over the edge.
const findOverlaps = `<style>text { font-family: monospace !important; letter-spacing: 1px }</style><script>
const faults = [];
for (const svg of document.querySelectorAll("svg")) {
	const texts = [...svg.querySelectorAll("text")];
	for (const text of texts) {
		const a = text.getBoundingClientRect();
		const meets = b => Math.abs(a.top - b.top) < 2 && a.left < b.right && b.left < a.right;
		const overlaps = texts.some(other => other != text && meets(other.getBoundingClientRect()));
		if (overlaps || a.right > svg.getBoundingClientRect().right) faults.push(text.textContent);
	}
}
document.body.textContent = faults.length + " overlaps: " + faults.join(" | ");
</script>`

// checkTextsStayApart measures a copy of the page, since the page itself allows no script.
func checkTextsStayApart(t *testing.T, page string) {
	markup := strings.Replace(string(kit.Must(os.ReadFile(page))), "Content-Security-Policy", "", 1)
	measuring := filepath.Join(t.TempDir(), "measuring.html")
	kit.Must(0, os.WriteFile(measuring, []byte(markup+findOverlaps), 0o644))
	if _, body, _ := strings.Cut(browse(t, measuring), "<body>"); !strings.HasPrefix(body, "0 overlaps") {
		t.Errorf("%.1000s", body)
	}
}

// browse gives a page's DOM as Chromium has it.
func browse(t *testing.T, page string, flags ...string) string {
	browser, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("chromium is not on PATH")
	}
	// The browser's helpers may still be writing when it exits, so its profile is removed leniently.
	profile := kit.Must(os.MkdirTemp("", "jamhunt-browser"))
	defer os.RemoveAll(profile)
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync",
		"--host-resolver-rules=MAP * ~NOTFOUND", "--user-data-dir=" + profile, "--window-size=1200,900",
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox")
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	args = append(args, flags...)
	return string(kit.Must(exec.CommandContext(ctx, browser, append(args, "--dump-dom", "file://"+page)...).Output()))
}

func checkInBrowser(t *testing.T, page string, figures int) {
	shot := filepath.Join(t.TempDir(), "page.png")
	dom := browse(t, page, "--screenshot="+shot)
	if strings.Count(dom, "<svg") != figures || strings.Contains(dom, "<script") || strings.Contains(dom, "<b ") || !strings.Contains(dom, "&lt;script&gt;") {
		t.Errorf("the page has %d of %d figures, or a name became markup", strings.Count(dom, "<svg"), figures)
	}
	picture, blue := kit.Must(png.Decode(bytes.NewReader(kit.Must(os.ReadFile(shot))))), 0
	for y := range picture.Bounds().Dy() {
		for x := range picture.Bounds().Dx() {
			if r, _, b, _ := picture.At(x, y).RGBA(); r < 0x4000 && b > 0xa000 {
				blue++
			}
		}
	}
	if blue < 500 {
		t.Errorf("the curves cover only %d pixels", blue)
	}
}
