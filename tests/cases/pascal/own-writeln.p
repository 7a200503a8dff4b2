program
{ A routine hides the predefined one that is spelt just like it. }
procedure writeln(a, b : integer); begin Write(a); write(b) end;
function readln() : integer; begin readln := 4 end;
begin writeln(readln(), 2) end.
