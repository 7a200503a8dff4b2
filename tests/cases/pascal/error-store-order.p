program
var a : array of integer;
function say(n : integer) : integer; begin write(n); say := n end;
begin a := new array of integer [1]; a[say(1)] := say(2) end.
