package views

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"lsem/internal/pipeline/driver"
	"lsem/internal/pipeline/inspect"
	"lsem/internal/pipeline/report"
	"lsem/internal/pipeline/trace"
	"lsem/internal/run/host"
)

// The limits on sizes, in bytes.
const (
	maxOutput     = 256 << 10
	maxDerivation = 256 << 10
	maxText       = 4 << 20
)

const (
	maxSteps = 1000
	// maxInstructions keeps an endless loop from holding back its assembly, unless the server has its own limit on steps.
	maxInstructions = 100_000_000
)

// The usual limits of a run.
const (
	DefaultTimeout = 5 * time.Second
	DefaultMemory  = 256 << 20
)

// A Task is a question, and the limits of its run.
type Task struct {
	Question
	Limits  host.Limits
	Timeout time.Duration
}

// A recipe says what the driver does for a view.
type recipe struct {
	view      View
	actions   []string // for a language with equations; nil if the view does not apply
	forLambda []string
	room      int // for what the actions print
}

var recipes = []recipe{
	{ResultView, []string{"eval"}, []string{"eval"}, maxOutput},
	{TreeView, []string{"print-tree"}, nil, maxText},
	{DerivationView, []string{"derive"}, []string{"trace", "normalize"}, maxDerivation},
	{TermView, []string{"print-term"}, []string{"print-term"}, maxText},
	{CoreView, []string{"print-core"}, []string{"print-core"}, maxText},
	{MIPSView, []string{"mips", "run-mips"}, []string{"mips", "run-mips"}, maxOutput},
	{StepsView, []string{"trace"}, nil, maxOutput},
	{NormalFormView, nil, []string{"normalize"}, maxText},
	{VerdictView, []string{"verify"}, nil, maxOutput},
	{EquationsView, []string{"equations"}, nil, maxText},
	{EquationsLaTeXView, []string{"equations"}, nil, maxText},
	{DerivationLaTeXView, []string{"derive"}, nil, maxText},
}

func (r recipe) actionsFor(language string) []string {
	switch {
	case language == driver.Elsa && r.view == ResultView:
		return []string{"check"}
	case language == driver.Elsa:
		return nil
	case language == driver.Lambda:
		return r.forLambda
	}
	return r.actions
}

func (q Question) hasEquations() bool { return strings.TrimSpace(q.Equations) != "" }

// Validate reports whether the question can be asked.
func (q Question) Validate() error {
	language := newLanguage(q.Language, "")
	switch {
	case languageIn(languages(), q.Language) < 0 && !q.hasEquations():
		return fmt.Errorf("unknown language %.40q: the languages are %s", q.Language, driver.Languages())
	case !slices.Contains(language.Views, q.View):
		return fmt.Errorf("the language %.40s has no view %.40q: it has %q", q.Language, q.View, language.Views)
	}
	return nil
}

// request is the command that a valid task stands for.
func (t Task) request(r recipe) driver.Request {
	request := driver.Request{
		Name: programFile, Source: strings.NewReader(t.Program), Language: t.Language, Args: t.Arguments,
		Actions: r.actionsFor(t.Language), LaTeX: t.View == EquationsLaTeXView || t.View == DerivationLaTeXView,
		Link: t.View != VerdictView, Limits: t.Limits, Timeout: t.Timeout,
	}
	if t.hasEquations() {
		if request.Semantics = equationsFile; t.Language != driver.Lambda && t.Language != driver.Elsa {
			request.Language = ""
		}
		request.ReadFile = func(path string) ([]byte, error) {
			if path != equationsFile {
				return nil, errors.New("it is not a shipped semantics, and the playground reads no file")
			}
			return []byte(t.Equations), nil
		}
	}
	switch t.View {
	case StepsView:
		request.Record = maxSteps
	case MIPSView:
		request.Limits.Steps = cmp.Or(t.Limits.Steps, maxInstructions)
	}
	return request
}

// Stopped is the answer to a question whose run had to be killed, or died.
func Stopped(err error) *Answer {
	status, diagnostics := driver.Explain(err)
	if status != driver.Limited {
		status = driver.Internal
	}
	return &Answer{Result: report.ResultOf(status), Diagnostics: newTexts(Question{}).diagnostics(diagnostics)}
}

// Answer does a valid task, in this process. It copies what is printed to echo, as it comes.
func (t Task) Answer(ctx context.Context, echo io.Writer) *Answer {
	r := recipes[slices.IndexFunc(recipes, func(r recipe) bool { return r.view == t.View })]
	printed := &host.Capture{Limit: r.room}
	result := driver.Run(ctx, t.request(r), driver.Streams{In: strings.NewReader(t.Input), Out: io.MultiWriter(printed, echo)})

	texts := newTexts(t.Question)
	phrases := findPhrases(result.Links)
	a := &Answer{Text: printed.String(), Phrases: phrases.describe(texts)}
	if s := result.Links.Semantics; s != nil {
		a.Lexicon = lexiconOf(s)
	}
	switch t.View {
	case ResultView, VerdictView:
		a.Text, a.Output = "", a.Text
	case TreeView:
		a.Marks = phrases.inTree(a.Text, result.Links.Tree)
	case DerivationView:
		if a.Cut = printed.Full() && result.Status == driver.Limited; a.Cut {
			a.Text = a.Text[:strings.LastIndexByte(a.Text, '\n')+1]
			result.Status, result.Diagnostics = driver.Done, result.Diagnostics[:len(result.Diagnostics)-1]
		}
		a.Marks = phrases.inSteps(a.Text, result.Links.Placed)
	case CoreView:
		a.Marks = phrases.inCode(a.Text, result.Links.CoreSites)
	case TermView:
		a.Marks, a.Folds = phrases.inTerm(a.Text, result.Links.Placed)
	case MIPSView:
		a.Text, a.Output = result.Links.Assembly.Text, a.Text
		a.Marks = phrases.inCode(a.Text, result.Links.Assembly.Sites)
		a.Instructions = report.StatisticsOf(result.Stats, 0).Instructions
	case StepsView:
		if recording := result.Recording; recording != nil {
			a.Steps, a.Output, a.Cut = steps(recording, texts.program), recording.Output, recording.Cut
		}
	}
	a.Result, a.Diagnostics = report.ResultOf(result.Status), texts.diagnostics(result.Diagnostics)
	return a
}

func steps(recording *trace.Recording, program offsets) []Step {
	output := offsetsOf(recording.Output)
	list := make([]Step, len(recording.Steps))
	for i, s := range recording.Steps {
		list[i] = Step{
			Span: program.span(s.Start, s.End), Resumed: s.Resumed, Printed: output.at(s.Printed),
			Environment: append([]inspect.Binding{}, s.Environment...), Memory: append([]inspect.Cell{}, s.Memory...),
			Changes: s.Changes, Value: s.Result,
		}
	}
	return list
}
