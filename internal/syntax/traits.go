package syntax

// Traits say how lsem's actions treat a built-in language.
type Traits struct {
	Arguments      bool // its programs may be given arguments
	Main           bool // the user may choose the function to call
	Memory         bool // a run prints its final memory, unless told otherwise
	StrictWarnings bool // its warnings are errors that wait for the run to reach them, so --check refuses them
	StackCode      bool // the stack machine can run it
	Session        bool // the REPL keeps its declarations from one entry to the next

	Traced       string // the semantic function of the phrases that a trace follows
	TraceResults bool   // those phrases have a value to show, and no effect on the memory
	ShowNil      bool   // a trace writes the empty list as nil
	ShowTrees    bool   // and pairs as binary trees
}
