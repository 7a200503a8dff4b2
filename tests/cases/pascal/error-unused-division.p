program
var x, unused : integer;
begin unused := 1 / x end.
