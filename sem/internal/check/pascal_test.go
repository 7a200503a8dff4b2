package check_test

import "testing"

func TestPascalMarkedMistakes(t *testing.T) { checkMarks(t, "testdata/types.p", "error") }
