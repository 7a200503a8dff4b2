package browser

import (
	"net"
	"net/http"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/internal/app/playground/site/build"
	"lsem/internal/testkit"
)

type test = func(*testing.T)

// rerun runs tests in another setting.
func rerun(t *testing.T, other setting, tests ...test) {
	usual := current
	current = other
	defer func() { current = usual }()
	for _, run := range tests {
		name := runtime.FuncForPC(reflect.ValueOf(run).Pointer()).Name()
		t.Run(name[strings.LastIndex(name, ".")+1:], run)
	}
}

// mainTests need no key to be pressed, and so run in any browser.
var mainTests = []test{
	TestAnExampleOfEachLanguage, TestChoosingAVariant, TestLinkedViews, TestDiagnosticsFollowEdits, TestVersion1StillOpens, TestALongRow,
	TestAFailureOfCompiledCodeStaysInItsPane,
}

func TestOtherSettings(t *testing.T) {
	testkit.Need(t, "chromium")
	site := t.TempDir()
	require.NoError(t, build.Site(site, "testdata/course"))

	t.Run("site", func(t *testing.T) {
		rerun(t, setting{openChromium, site}, append(mainTests,
			TestTheCoreAndTheDerivationFollowTheCursor, TestANewLanguageRunsAndIsColoured, TestAWrongStepIsMarkedAsItIsTyped,
			TestEachView, TestEditingAnEquation, TestAnInheritedEquation, TestALongTermFolds, TestStepping, TestDiagnosticsOnTheirLines,
			TestMarkupStaysText, TestTabLeavesTheEditors, TestAPhoneShowsTheResultAndEveryTab,
			TestWorkSurvives, TestTwoTabsKeepTheirWork, TestASharedLink, TestDamageIsReported, TestDownloads,
			theCourseIsInTheMenus, anEndlessProgramIsStopped, theSiteWorksOffline, theEditorWorksWhileTheEngineLoads)...)
	})
	t.Run("firefox", func(t *testing.T) {
		f := startFirefox(t)
		t.Run("server", func(t *testing.T) { rerun(t, setting{f.open, ""}, mainTests...) })
		t.Run("site", func(t *testing.T) {
			rerun(t, setting{f.open, site}, append(mainTests, anEndlessProgramIsStopped, theSiteWorksOffline)...)
		})
	})
}

func anEndlessProgramIsStopped(t *testing.T) {
	p := visit(t, "")
	p.click("#split")
	p.edit("#program", "", `Begin Print("so far"); Loop Begin End End`)
	p.sees("#upper .problems", "time limit")
	assert.Equal(t, "so far\n", p.texts(output))

	p.edit("#program", "so far", "again") // and this run is dropped by the next edit
	p.sees("#upper [aria-busy=true]", ".")
	p.edit("#program", "", "Var n; n := 7;")
	p.sees(output, "^n = 7\n$")
}

func theCourseIsInTheMenus(t *testing.T) {
	p := visit(t, "")
	p.choose("#menu", "course/euclid.gcl")
	p.sees("#language", "^gcl$")
	p.sees(output, `\d`)
	p.sees("#program .tok-keyword", "od")
}

func theSiteWorksOffline(t *testing.T) {
	p := visit(t, "")
	require.True(t, until(func() bool { return evaluate[bool](p, "navigator.serviceWorker.controller !== null") }))
	p.stop()
	p.expected = "net::ERR_"
	p.reload()
	p.edit("#program", "10;", "5;")
	p.sees(output, "r = 120\n")
}

func theEditorWorksWhileTheEngineLoads(t *testing.T) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	arrive, files := make(chan struct{}), http.FileServer(http.Dir(current.site))
	slow := &http.Server{Handler: http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if strings.Contains(r.URL.Path, ".wasm") {
			select {
			case <-arrive:
			case <-r.Context().Done():
			}
		}
		files.ServeHTTP(w, r)
	})}
	go func() { _ = slow.Serve(listener) }()
	t.Cleanup(func() { slow.Close() })

	p := server{address: listener.Addr().String(), path: "/"}.enter(t, "")
	p.sees("#loading", "Loading")
	p.choose("#menu", "factorial.src")
	p.edit("#program", "10;", "5;")
	p.sees("#program .tok-keyword", "Loop")
	close(arrive)
	p.sees(output, "r = 120\n")
	assert.Empty(t, p.texts("#loading"))
}
