package report

// A Test is what --test found.
type Test struct {
	Passed   int    `json:"passed"`
	Failed   int    `json:"failed"`
	Untested int    `json:"untested"`
	Cases    []Case `json:"cases"`
}

// A Verdict says how a case went.
type Verdict string

// The verdicts.
const (
	Passed   Verdict = "passed"
	Failed   Verdict = "failed"
	Untested Verdict = "untested"
)

// A Case is one program, and how it met what was expected of it.
type Case struct {
	File    string  `json:"file"`
	Verdict Verdict `json:"verdict"`
	Reason  string  `json:"reason"`
	Diff    string  `json:"diff"`
	Run     *Run    `json:"run"` // nil if the program did not run, or had to be killed
}

// A Run is a case's own report, less its output.
type Run struct {
	Status      int          `json:"status"`
	Result      string       `json:"result"`
	Diagnostics []Diagnostic `json:"diagnostics"`
	Statistics  Statistics   `json:"statistics"`
}

// A Comparison is what --compare found.
type Comparison struct {
	Semantics  [2]string   `json:"semantics"`
	Seed       int64       `json:"seed"`
	Generated  int         `json:"generated"`
	Ran        int         `json:"ran"` // those that ended under both semantics
	Constructs []Construct `json:"constructs"`
	Difference *Difference `json:"difference"`
}

// A Construct is one that either semantics adds to the language.
type Construct struct {
	Pattern string  `json:"pattern"`
	AddedBy [2]bool `json:"added_by"`
	Ran     int     `json:"ran"` // the programs that held it, and met no error or limit
}

// A Difference is a program to which two semantics give different meanings.
type Difference struct {
	Program  string     `json:"program"`
	Input    string     `json:"input"`
	Args     []string   `json:"arguments"`
	Outcomes [2]Outcome `json:"outcomes"`
}

// An Outcome is what a program did under one semantics.
type Outcome struct {
	Result string `json:"result"`
	Printed
	Message string `json:"message"` // of the error or the limit
}
